import { isOn } from '../../config/xml.ts';
import { isNumeric } from '../../database/schema.ts';
import type { Control, FieldType, FieldUse } from '../form-context.ts';

const MOST_LISTED_INTEGERS = 1000;

const numberIn = (text: string | undefined) =>
  text?.trim() && Number.isFinite(Number(text)) ? Number(text) : undefined;

export function withBounds({ attributes, column }: FieldUse, base: Control): Control {
  const [minimum, maximum] = [numberIn(attributes.min), numberIn(attributes.max)];
  const bounds = { ...(minimum !== undefined && { minimum }), ...(maximum !== undefined && { maximum }) };
  if (column?.type.kind !== 'text')
    return column && isNumeric(column.type) ? { ...base, schema: { ...base.schema, ...bounds } } : base;
  return {
    schema: { ...base.schema, ...bounds, pattern: '^$|^-?\\d+(\\.\\d+)?$' },
    ui: { ...base.ui, message: 'Enter a number.' },
  };
}

const number: FieldType = {
  control: withBounds,
  cell({ attributes }, base) {
    const { format_number: isFormatted, currency_symbol: symbol, currency_position: position } = attributes;
    const digits = {
      decimals: numberIn(attributes.decimals),
      decimalSeparator: attributes.decimals_separator,
      thousandSeparator: attributes.thousand_separator,
    };
    const sign = symbol?.replaceAll('%', '%%');
    const format = {
      ...(isOn(isFormatted) && { number: digits }),
      ...(sign && { text: [position === 'after' ? `%s${sign}` : `${sign}%s`] }),
    };
    return Object.keys(format).length > 0 ? { ...base, format } : base;
  },
};

/** The column decides between a date, a time and both. */
const calendar: FieldType = {
  cell: ({ attributes: { format } }, base) => (format?.includes('%') ? { ...base, format: { date: format } } : base),
};

const integer: FieldType = {
  options({ attributes }) {
    const [first, last, step = 1] = [attributes.first, attributes.last, attributes.step].map(numberIn);
    const count = first === undefined || last === undefined || step === 0 ? 0 : Math.floor((last - first) / step) + 1;
    const length = count > MOST_LISTED_INTEGERS ? 0 : Math.max(count, 0);
    return Array.from({ length }, (_, index) => String((first ?? 0) + index * step)).map((value) => ({
      value,
      label: value,
    }));
  },
};

export const numberFieldTypes: Record<string, FieldType> = {
  Number: number,
  Numeric: number,
  Integer: integer,
  Ordering: { cell: (_use, base) => ({ ...base, plain: true }) },
  Calendar: calendar,
};
