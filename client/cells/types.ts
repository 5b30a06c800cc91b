import type { ComponentType } from 'react';
import type { ColumnMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import type { Json } from '../../shared/values.ts';

export interface CellProps {
  value: NonNullable<Json>;
  column: ColumnMeta;
  item: Item;
  /** False inside a link or a heading, where the cell must add no link of its own. */
  links: boolean;
}

export interface CellType {
  /** Never given NULL, which looks the same in every column. */
  View: ComponentType<CellProps>;
  /** Numbers line up at their end. */
  numeric?: boolean;
  /** It is no text: it is drawn whatever the column's format, and for NULL too, which it gets as empty text. */
  graphic?: boolean;
}
