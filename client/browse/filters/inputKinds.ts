import type { FilterMeta } from '../../../shared/metadata.ts';
import { formatDate } from '../../format/dates.ts';
import { formatNumber, fromTypedNumber, isNumericText } from '../../format/numbers.ts';
import { t } from '../../app/translate.ts';

/** How a filter's value is typed, checked and shown. It stays text throughout, so no digit is lost. */
export interface InputKind {
  input: { type?: 'date' | 'time'; inputMode?: 'decimal'; max?: string };
  format: (text: string) => string;
  /** Turns what was typed into what is sent. */
  read?: (text: string) => string;
  check?: (text: string) => string | undefined;
  /** Left out where the order is the database's to decide. */
  isAfter?: (a: string, b: string) => boolean;
}

const numberInput: InputKind = {
  input: { inputMode: 'decimal' },
  // Four digits are often a year.
  format: (text) => (text.length > 4 ? formatNumber(text) : text),
  read: fromTypedNumber,
  check: (text) => (isNumericText(text) ? undefined : t('Enter a number.')),
  isAfter: (a, b) => Number(a) > Number(b),
};

export const dateInput: InputKind = {
  input: { type: 'date', max: '9999-12-31' },
  format: formatDate,
  isAfter: (a, b) => a > b,
};

const inputKinds: Partial<Record<FilterMeta['kind'], InputKind>> = {
  integer: numberInput,
  decimal: numberInput,
  float: numberInput,
  date: dateInput,
  datetime: dateInput,
  instant: dateInput,
  time: { input: { type: 'time' }, format: String },
};

export function inputKindOf({ kind }: FilterMeta): InputKind {
  return inputKinds[kind] ?? { input: {}, format: String };
}
