import type { FieldUi } from '../../shared/metadata.ts';
import { isOn } from '../config/xml.ts';
import { keyOfColumn } from '../orm/directives/select.ts';
import { findColumn, relationOfColumn, type Entity } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';
import type { Compiled } from './controls.ts';
import type { FieldUse } from './form-context.ts';

/** The target's column that points at the same records as this other field of the form. */
function columnLike(target: Entity, { column, relation }: FieldUse, needsSameName: boolean) {
  return [...target.columns.values()].find(
    (each) =>
      relation?.type === 'belongsTo' &&
      relationOfColumn(target, each)?.target === relation.target &&
      (!needsSameName || each.name === column?.name),
  );
}

/**
 * `depends_on` names the other field. Without it, a picker of one record follows a field whose column its own records have
 * too, as a city does the `country_id` beside it. Stamps such as `created_by` are on no form, so they never count.
 */
function dependencyOf(use: FieldUse, target: Entity, others: Compiled[]): FieldUi['dependsOn'] {
  const { attributes, form } = use;
  const { depends_on: named, depends_key: key } = attributes;
  if (!isOn(named, true)) return undefined;
  const [found] = others.flatMap(({ name, use: other }) => {
    if (!other?.column || other === use || (named !== undefined && named !== name)) return [];
    const isGuess = named === undefined;
    const isPlainLink =
      use.relation?.type === 'belongsTo' && other.relation?.target !== target && target !== form.gate.root.entity;
    if (isGuess && !isPlainLink) return [];
    const column = key ? findColumn(target, key) : columnLike(target, other, isGuess);
    return column ? [{ field: name, column }] : [];
  });
  const isHidden = named !== undefined && !others.some(({ name }) => name === named) && form.model.hasField(named);
  if (named !== undefined && !found && !isHidden)
    form.diagnostics.warn(
      use.element.at,
      `depends_on needs a field "${named}" in this form, and a column of ${target.name} to match it. Name that column in depends_key.`,
    );
  const isReadable = found && form.gate.readableColumns(target).includes(found.column);
  return isReadable ? { field: found.field, path: formatPath(found.column.name) } : undefined;
}

function creationOf({ attributes, form }: FieldUse, target: Entity): FieldUi['creates'] {
  if (!isOn(attributes.create, true) || !form.mayCreate(target)) return undefined;
  const labels = target.label.flatMap((piece) => (typeof piece === 'string' ? [] : [piece.path]));
  const column = findColumn(target, attributes.value_field ?? labels[0] ?? '');
  return { field: column?.type.kind === 'text' ? keyOfColumn(column.name) : undefined };
}

/** A picker's UI with what it depends on, and whether it can create the record that is missing. */
export function withPickerHelp({ ui, use, schema }: Compiled, all: Compiled[]): FieldUi {
  const target = use?.relation?.target;
  if (!use || !target || !ui.source || schema.readOnly) return ui;
  const [dependsOn, creates] = [dependencyOf(use, target, all), creationOf(use, target)];
  return { ...ui, ...(dependsOn && { dependsOn }), ...(creates && { creates }) };
}
