import { Validator, type OutputUnit, type Schema } from '@cfworker/json-schema';
import type { FieldSchema, FieldUi, JsonType, RecordSchema, UiSchema } from './metadata.ts';
import { isShown } from './show-on.ts';
import type { Json } from './values.ts';

export type FieldErrors = Record<string, string>;

export interface ValidationOptions {
  /** Only the given fields are checked, as for an update. */
  partial?: boolean;
}

export type RecordValidator = (values: Record<string, Json | undefined>, options?: ValidationOptions) => FieldErrors;

const REQUIRED = 'This field is required.';
const numericText = /^[+-]?(\d+\.?\d*|\.\d+)$/;

const typeMessages: Record<JsonType, string> = {
  integer: 'Enter a whole number.',
  number: 'Enter a number.',
  string: 'Enter text.',
  boolean: 'Choose yes or no.',
  array: 'Enter a list.',
  object: 'Enter an object.',
  null: 'Leave this field empty.',
};

const formatMessages: Record<string, string> = {
  email: 'Enter an email address.',
  uri: 'Enter a full address, such as https://example.org.',
  date: 'Enter a date, as in 2031-03-01.',
  'date-time': 'Enter a date and time with its zone, as in 2031-03-01T09:30:00Z.',
  uuid: 'Enter a UUID.',
};

/** The one validator of edit forms: the browser and the server both run it on the same schema. */
export function createValidator(schema: RecordSchema, uiSchema?: UiSchema): RecordValidator {
  // One check per field, so that a field may have any name and each error knows its place.
  const checks = new Map(
    Object.entries(schema.properties).map(([name, field]) => [name, createFieldCheck(field, uiSchema?.fields[name])]),
  );
  return (values, { partial = false } = {}) => {
    const given = new Map(Object.entries(values));
    const valueOf = (name: string) => (given.has(name) ? given.get(name) : schema.properties[name]?.default);
    const errors = new Map<string, string>();
    for (const [name, value] of given) {
      if (value === undefined) continue;
      const check = checks.get(name);
      const message = check ? check(value) : 'The form has no such field.';
      if (message) errors.set(name, message);
    }
    for (const name of partial ? [] : schema.required) {
      if (given.get(name) === undefined && isShown(uiSchema?.fields[name]?.showOn, valueOf)) errors.set(name, REQUIRED);
    }
    for (const [name, { equals, message }] of Object.entries(uiSchema?.fields ?? {})) {
      const differs =
        equals !== undefined && (given.has(name) || given.has(equals)) && given.get(name) !== given.get(equals);
      if (differs) errors.set(name, message ?? `Enter the same as in ${schema.properties[equals]?.title ?? equals}.`);
    }
    return Object.fromEntries(errors);
  };
}

function createFieldCheck(field: FieldSchema, ui: FieldUi | undefined): (value: Json) => string | undefined {
  // The library writes to the schema that it is given.
  const copy: Schema = JSON.parse(JSON.stringify(field));
  const [validator, isPlainlyRight] = [new Validator(copy, '2020-12', false), quickCheck(field)];
  return (value) => {
    if (field.readOnly) return 'This field cannot be changed.';
    if (isPlainlyRight?.(value)) return undefined;
    const [failure] = validator.validate(value).errors;
    if (!failure) return checkBounds(field, value);
    if (value === null || (value === '' && failure.keyword === 'minLength')) return REQUIRED;
    return describeLimit(field, failure) ?? ui?.message ?? describeShape(field, failure);
  };
}

const quickKeywords = new Set([
  'type',
  'title',
  'description',
  'default',
  'minimum',
  'maximum',
  'minLength',
  'maxLength',
  'pattern',
]);

/** Passes the usual values of the usual fields many times quicker than the library, which then judges the rest. */
function quickCheck(field: FieldSchema): ((value: Json) => boolean) | undefined {
  if (!Object.keys(field).every((keyword) => quickKeywords.has(keyword))) return undefined;
  const { minimum = -Infinity, maximum = Infinity, minLength = 0, maxLength = Infinity } = field;
  const [types, pattern] = [
    [field.type ?? []].flat(),
    field.pattern === undefined ? undefined : new RegExp(field.pattern, 'u'),
  ];
  return (value) => {
    if (typeof value === 'number')
      return types.includes('integer') && Number.isInteger(value) && value >= minimum && value <= maximum;
    if (typeof value !== 'string') return typeof value === 'boolean' && types.includes('boolean');
    // A character takes one or two units.
    const fits =
      value.length > 2 * minLength - 2 && value.length <= maxLength && checkBounds(field, value) === undefined;
    return types.includes('string') && fits && (pattern?.test(value) ?? true);
  };
}

/** Wide numbers travel as text, which JSON Schema's own bounds pass over. */
function checkBounds({ minimum, maximum }: FieldSchema, value: Json): string | undefined {
  if (typeof value !== 'string' || !numericText.test(value)) return undefined;
  if (minimum !== undefined && Number(value) < minimum) return `Enter ${minimum} or more.`;
  if (maximum !== undefined && Number(value) > maximum) return `Enter ${maximum} or less.`;
  return undefined;
}

function describeLimit(field: FieldSchema, { keyword }: OutputUnit): string | undefined {
  const messages: Record<string, string> = {
    minimum: `Enter ${field.minimum} or more.`,
    maximum: `Enter ${field.maximum} or less.`,
    minLength: `Enter at least ${field.minLength} characters.`,
    maxLength: `Enter at most ${field.maxLength} characters.`,
    minItems: REQUIRED,
  };
  return messages[keyword];
}

function describeShape(field: FieldSchema, { keyword }: OutputUnit): string {
  if (field.oneOf) return 'Choose one of the listed values.';
  if (keyword === 'items') return 'One of the values is not allowed here.';
  const [type = 'string'] = [field.type ?? []].flat();
  const formatMessage = formatMessages[field.format ?? ''];
  if (formatMessage) return formatMessage;
  return keyword === 'pattern' && type === 'string' ? 'This value is not in the expected form.' : typeMessages[type];
}
