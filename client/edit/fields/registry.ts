import type { FieldSchema, FieldUi, Widget } from '../../../shared/metadata.ts';
import { fieldTypes } from '../../registries/registries.ts';
import { colorField } from './colorField.tsx';
import { typesOf } from './common.tsx';
import { dateField, dateTimeField, instantField, timeField } from './dateFields.tsx';
import { binaryField, pathField } from './fileFields.tsx';
import { htmlField } from './htmlField.tsx';
import { anyRelationField, flagField, suggestionsField } from './inferredFields.tsx';
import { jsonTextField, jsonValueField } from './jsonFields.tsx';
import { booleanField, listField, radioField, tagsField, valuesField } from './listFields.tsx';
import { numberField, readDecimal, readFloat, readInteger } from './numberFields.tsx';
import { commaListField, relationField, relationsField } from './relationFields.tsx';
import { passwordField, textareaField, textField } from './textFields.tsx';
import type { FieldType } from './types.ts';

const plainText = textField();

// Added when a form is first needed, which keeps them out of the first download.
fieldTypes.addDefaults({
  text: plainText,
  textarea: textareaField,
  html: htmlField,
  email: textField('email'),
  url: textField('url'),
  tel: textField('tel'),
  password: passwordField('new-password'),
  currentPassword: passwordField('current-password'),
  integer: numberField(readInteger),
  decimal: numberField(readDecimal),
  float: numberField(readFloat),
  boolean: booleanField,
  date: dateField,
  time: timeField,
  datetime: dateTimeField,
  instant: instantField,
  list: listField,
  suggestions: suggestionsField,
  flag: flagField,
  anyRelation: anyRelationField,
  radio: radioField,
  commaList: commaListField,
  color: colorField,
  image: pathField,
  file: pathField,
  tags: tagsField,
  values: valuesField,
  relation: relationField,
  relations: relationsField,
  json: jsonValueField,
  jsonText: jsonTextField,
  binary: binaryField,
  hidden: { Input: () => null },
});

const formatWidgets = new Map<string | undefined, Widget>([
  ['email', 'email'],
  ['uri', 'url'],
  ['date', 'date'],
  ['date-time', 'instant'],
]);

/** The widget is only a hint: without it, or with one that nobody has registered, the schema decides. */
export function fieldTypeFor(schema: FieldSchema, ui: FieldUi): FieldType {
  return fieldTypes.get(ui.part) ?? fieldTypes.get(ui.widget) ?? fieldTypes.get(widgetFor(schema, ui)) ?? plainText;
}

function widgetFor(schema: FieldSchema, { source }: FieldUi): Widget | undefined {
  const types = typesOf(schema);
  if (source) return types.includes('array') ? 'relations' : 'relation';
  if (schema.oneOf) return 'list';
  if (schema.writeOnly) return 'password';
  if (types.length === 0 || types.includes('object')) return 'json';
  if (types.includes('array')) return 'values';
  if (types.includes('boolean')) return 'boolean';
  if (types.includes('integer')) return 'integer';
  if (types.includes('number')) return 'decimal';
  return schema.contentMediaType ? 'textarea' : formatWidgets.get(schema.format);
}
