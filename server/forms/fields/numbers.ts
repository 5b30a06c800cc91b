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

const number: FieldType = { control: withBounds };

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
  // The column decides between a date, a time and both.
  Calendar: {},
};
