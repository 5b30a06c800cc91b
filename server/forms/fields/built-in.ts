import type { FieldType } from '../form-context.ts';
import { listFieldTypes } from './lists.ts';
import { numberFieldTypes } from './numbers.ts';
import { relationFieldTypes } from './relations.ts';
import { textFieldTypes } from './text.ts';

const decorative: FieldType = { decorative: true };

export const builtInFieldTypes: Record<string, FieldType> = {
  ...textFieldTypes,
  ...numberFieldTypes,
  ...listFieldTypes,
  ...relationFieldTypes,
  SelectRow: decorative,
  RowSelect: decorative,
  Spacer: decorative,
};
