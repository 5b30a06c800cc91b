// What the Design panel shows. A column's heading can send it to a field.
import { useSyncExternalStore } from 'react';
import { viewPath } from '../app/paths.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { createSignal } from '../ui/signal.ts';

export type FieldStep = 'label' | 'type' | 'link';

interface Place {
  tab?: string;
  /** By name; empty for a new one. */
  dashboard?: string;
  field?: { view: string; column: string; step?: FieldStep };
}

const signal = createSignal();
let place: Place = {};

export function goTo(change: Place): void {
  place = { ...place, ...change };
  signal.notify();
}

export const openField = (address: ViewAddress, column: string, step?: FieldStep): void =>
  goTo({ tab: 'fields', field: { view: viewPath(address), column, step } });

export const usePlace = (): Place => useSyncExternalStore(signal.subscribe, () => place);
