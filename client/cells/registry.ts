import type { ColumnMeta } from '../../shared/metadata.ts';
import { formatDate, formatDateTime, formatInstant } from '../format/dates.ts';
import { createRegistry } from '../registries/registry.ts';
import { ChoiceCell, StateCell } from './choiceCells.tsx';
import { ButtonsCell, ColorCell, FileCell, ImageCell } from './graphicCells.tsx';
import { externalLinkCell, ReferenceCell, ReferencesCell } from './linkCells.tsx';
import { SecretCell } from './SecretCell.tsx';
import type { CellType } from './types.ts';
import { BinaryCell, BooleanCell, CodeCell, FlagCell, formattedCell, HtmlCell, NumberCell } from './valueCells.tsx';

const numberCell: CellType = { View: NumberCell, numeric: true };

/** By a column's `type`. Any other type is shown as text. */
export const cellTypes = createRegistry<CellType>({
  integer: numberCell,
  decimal: numberCell,
  float: numberCell,
  boolean: { View: BooleanCell },
  flag: { View: FlagCell },
  secret: { View: SecretCell, graphic: true },
  date: formattedCell(formatDate),
  datetime: formattedCell(formatDateTime),
  instant: formattedCell(formatInstant),
  uuid: { View: CodeCell },
  json: { View: CodeCell },
  array: { View: ChoiceCell },
  binary: { View: BinaryCell },
  choice: { View: ChoiceCell },
  state: { View: StateCell },
  color: { View: ColorCell },
  image: { View: ImageCell, graphic: true },
  file: { View: FileCell },
  buttons: { View: ButtonsCell, graphic: true },
  html: { View: HtmlCell },
  reference: { View: ReferenceCell },
  references: { View: ReferencesCell },
  email: externalLinkCell((text) => `mailto:${encodeURIComponent(text).replace('%40', '@')}`),
  tel: externalLinkCell((text) => `tel:${text.replace(/[^\d+]/g, '')}`),
  url: externalLinkCell((text) => (/^https?:\/\//i.test(text) ? text : undefined)),
});

/** An amount, which lines up at its end and can be added up. */
export function isNumeric(column: ColumnMeta): boolean {
  return !column.plain && cellTypes.get(column.type)?.numeric === true;
}
