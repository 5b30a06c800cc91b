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

/** A column that lists several keys is no relation, so its choices come straight from the model named. */
const model: FieldType = {
  source(use) {
    const { attributes, form, relation } = use;
    const target = !relation && attributes.model ? form.findEntity(attributes.model) : undefined;
    const address = target && form.gate.reader.clearance.mayBrowse(target) ? form.addressOf(target) : undefined;
    const pathOf = (name = '') =>
      form.gate
        .readableColumns(target)
        .filter((column) => column.name === name)
        .map((column) => formatPath(column.name))[0];
    return (
      address && {
        ...address,
        value: pathOf(attributes.key_field) ?? '$id',
        label: pathOf(attributes.value_field) ?? '$label',
      }
    );
  },
};

// A foreign key gets its picker and its label whatever its type says.
export const relationFieldTypes: Record<string, FieldType> = { Model: model, Relation: {} };
