// From a column's sampled values to what is kept of them.
import { groupBy } from '../common/lists.ts';
import { dateFormOf } from '../database/date-forms.ts';
import { isDated, type Column } from '../database/schema.ts';
import type { Stored } from '../database/sql.ts';
import { holdsSecret } from '../orm/masks.ts';
import type { IdForm } from '../orm/meaning.ts';
import type { ColumnFacts } from './evidence.ts';
import { snakeOf } from './names.ts';
import { hashSchemeOf, secretByValues } from './secrets.ts';

const ENOUGH_VALUES = 20;
const MOST_STATES = 12;
const LONG_TEXT = 80;

const idPatterns: [RegExp, IdForm][] = [
  [/^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[\da-f]{4}-[\da-f]{12}$/i, 'uuid7'],
  [/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i, 'uuid'],
  [/^[\da-f]{32}$/i, 'uuidhex'],
  [/^c[\da-z]{24}$/, 'cuid'],
  [/^[0-7][\dA-HJKMNP-TV-Z]{25}$/i, 'ulid'],
  [/^[a-z](?=.*\d)[\da-z]{23}$/, 'cuid2'],
  [/^(?=.*[a-z])(?=.*[A-Z])[\w-]{21}$/, 'nanoid'],
];

export const isNamedLikeState = (name: string): boolean =>
  /(^|_)(status|state|type|kind|role|category|grade|level|priority|stage|phase|tier|plan|visibility|severity|mode|gender|format|rank)$/.test(
    snakeOf(name),
  );

function statesOf(name: string, texts: string[], distinct: string[]): string[] | undefined {
  const areShort =
    distinct.length <= MOST_STATES && distinct.every((text) => text.length <= 40 && !/[\n@{]/.test(text));
  if (isNamedLikeState(name)) return areShort && texts.length >= 1.5 * distinct.length ? distinct : undefined;
  // Names and places may repeat as well, but states are written as identifiers.
  const areCodes = distinct.every((text) => /^([a-z][a-z\d_-]*|[A-Z][A-Z\d_]*)$/.test(text));
  return areShort && areCodes && distinct.length > 1 && texts.length >= 4 * distinct.length ? distinct : undefined;
}

function textFacts({ name }: Column, texts: string[]): ColumnFacts {
  const secret = secretByValues(name, texts);
  const distinct = [...new Set(texts)].toSorted();
  const hasSecretRows = (!secret && texts.some(holdsSecret)) || undefined;
  return {
    secret,
    hasSecretRows,
    hash: texts.map(hashSchemeOf).find(Boolean),
    idForm: idPatterns.find(([pattern]) => texts.filter((text) => pattern.test(text)).length > texts.length / 2)?.[1],
    states: (secret ?? hasSecretRows) ? undefined : statesOf(name, texts, distinct),
    repeats: (texts.length >= 6 && distinct.length <= 0.6 * texts.length) || undefined,
    isLong:
      texts.filter((text) => text.length > LONG_TEXT || text.includes('\n')).length > texts.length / 4 || undefined,
  };
}

function dateFacts({ type }: Column, values: Stored[]): ColumnFacts {
  const forms = values.flatMap((value) => dateFormOf(type.kind === 'integer' ? Number(value) : value) ?? []);
  if (forms.length === 0 || (type.kind === 'text' && forms.length < values.length)) return {};
  // Some writers leave out a fraction that is zero, which sorts no differently.
  const families = [...groupBy(forms, (form) => form.replace(/\.0+/, '')).values()];
  const [usual = []] = families.toSorted((one, other) => other.length - one.length);
  const [[dateForm] = []] = [...groupBy(usual.toSorted(), (form) => form).values()].toSorted(
    (one, other) => other.length - one.length,
  );
  return { dateForm, mixesDateForms: families.length > 1 || undefined };
}

/** The newest rows come first. `hasLooseDates`: the database keeps a date in whatever form it was given. */
export function factsOf(column: Column, sampled: Stored[], hasLooseDates: boolean): ColumnFacts {
  const { type, name } = column;
  const values = sampled.filter((value) => value !== null && value !== '');
  const texts = values.map(String);
  const facts: ColumnFacts = {
    isSettled: values.length >= ENOUGH_VALUES || undefined,
    hasValues: values.length > 0 || undefined,
    isConstant: (values.length >= ENOUGH_VALUES && new Set(texts).size === 1) || undefined,
    hasNulls: sampled.includes(null) || undefined,
    hasEmptyText: sampled.includes('') || undefined,
  };
  if (values.length === 0) return facts;
  if (isDated(type)) return hasLooseDates ? { ...facts, ...dateFacts(column, values) } : facts;
  if (type.kind === 'json') return { ...facts, hasSecretRows: texts.some(holdsSecret) || undefined };
  if (type.kind === 'text' || type.kind === 'uuid')
    return { ...facts, ...textFacts(column, texts), ...dateFacts(column, values) };
  if (type.kind !== 'integer') return facts;
  const counts = ['0', '1'].map((bit) => texts.filter((text) => text === bit).length);
  const areBits = texts.every((text) => text === '0' || text === '1');
  const isDate = /_(at|on|time|date)$|^(created|modified|updated|changed|timestamp)$/.test(snakeOf(name));
  return {
    ...facts,
    ...(isDate && dateFacts(column, values)),
    bits: areBits ? (texts.length >= 10 && !counts.includes(0) ? 'both' : 'some') : undefined,
  };
}
