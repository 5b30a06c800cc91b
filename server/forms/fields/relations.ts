import type { ChoiceSource } from '../../../shared/metadata.ts';
import { findColumn, isToMany } from '../../orm/entity.ts';
import { formatPath } from '../../orm/paths.ts';
import type { FieldType, FieldUse } from '../form-context.ts';

/** The column that `value_field` names as the related record's text, if this user may read it. */
export function shownColumn({ attributes, relation, form }: FieldUse): string | undefined {
  const column = relation && attributes.value_field ? findColumn(relation.target, attributes.value_field) : undefined;
  return relation && column && form.gate.readableColumns(relation.target).includes(column)
    ? formatPath(column.name)
    : undefined;
}

/** Where a picker searches. It yields the column's own values, or ids where the relation has no one column. */
export function sourceOf(use: FieldUse, yieldsIds: boolean): ChoiceSource | undefined {
  const { relation, form, referencePath } = use;
  const isOpen = relation && (isToMany(relation) || referencePath !== undefined);
  const address = isOpen ? form.addressOf(relation.target) : undefined;
  const [referenced] = relation?.to ?? [];
  if (!address || !referenced || (yieldsIds && relation?.target.key.length === 0)) return undefined;
  return { ...address, value: yieldsIds ? '$id' : formatPath(referenced.name), label: shownColumn(use) ?? '$label' };
}

// A foreign key gets its picker and its label whatever its type says, so these add nothing of their own.
export const relationFieldTypes: Record<string, FieldType> = { Model: {}, Relation: {} };
