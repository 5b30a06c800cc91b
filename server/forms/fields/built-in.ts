import type { FieldType } from '../form-context.ts';
import { decorativeFieldTypes } from './decorative.ts';
import { listFieldTypes } from './lists.ts';
import { numberFieldTypes } from './numbers.ts';
import { relationFieldTypes } from './relations.ts';
import { siteFieldTypes } from './site.ts';
import { textFieldTypes } from './text.ts';
import { fileFieldTypes } from './files.ts';

export const builtInFieldTypes: Record<string, FieldType> = {
  ...textFieldTypes,
  ...fileFieldTypes,
  ...numberFieldTypes,
  ...listFieldTypes,
  ...relationFieldTypes,
  ...siteFieldTypes,
  ...decorativeFieldTypes,
};
