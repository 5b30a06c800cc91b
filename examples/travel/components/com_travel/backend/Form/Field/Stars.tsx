import { Input, Rating } from '@mantine/core';
import type { FieldProps } from 'backdesk/client';

/** Edits `<field type="Stars"/>`. Choosing the same star again clears it. */
export default function Stars({ field, value, error, onChange }: FieldProps) {
  return (
    <Input.Wrapper label={field.label} labelElement="div" error={error} role="group" aria-label={field.label}>
      <Rating
        size="lg"
        allowClear
        readOnly={field.schema.readOnly}
        getSymbolLabel={(stars) => `${stars} of 5`}
        value={Number(value ?? 0)}
        onChange={(stars) => onChange(stars || null)}
      />
    </Input.Wrapper>
  );
}
