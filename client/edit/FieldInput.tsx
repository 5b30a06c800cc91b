import { Contained } from '../ui/Contained.tsx';
import type { FieldProps } from './fields/types.ts';

/** A field's input, whichever type draws it. */
export function FieldInput(props: FieldProps) {
  const { Input } = props.field.type;
  return (
    <Contained part={Input}>
      <Input {...props} />
    </Contained>
  );
}
