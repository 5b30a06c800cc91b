import type { Sql } from '../../database/sql.ts';
import type { Input } from '../../common/input.ts';
import type { Field } from '../field.ts';
import type { Gate } from '../gate.ts';

export interface FilterUse {
  name: string;
  options: Input;
  gate: Gate;
  /** The filtered field, once it has passed the gate. */
  field: () => Field;
  /** The conditions of filters inside this one. */
  nested: (filters: Input) => Sql[];
}

export interface FilterType {
  /** Its options, besides `type` and those that carry its value. */
  options: readonly string[];
  /** Where none of these is given, the model's state supplies them. */
  valueOptions: readonly string[];
  /** Whether these options say all, so that the state is not asked. By default: when they carry a value. */
  isForced?(options: Input): boolean;
  /** Nothing when the filter is switched off. */
  condition(use: FilterUse): Sql | undefined;
}

export const fieldOptions = ['namespace', 'format', 'timezone'] as const;

export function isForced(type: FilterType, options: Input): boolean {
  return type.isForced?.(options) ?? type.valueOptions.some((key) => options.at(key).given);
}
