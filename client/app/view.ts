import type { ViewAddress, ViewMeta } from '../../shared/metadata.ts';

export interface View {
  address: ViewAddress;
  meta: ViewMeta;
}

export interface ScreenProps {
  view: View;
  /** The record of an edit or read screen. */
  id?: string;
}
