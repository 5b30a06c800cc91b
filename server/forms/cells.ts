import { SHOWN_IN_CELL } from '../../shared/cell-query.ts';
import type { ColumnMeta } from '../../shared/metadata.ts';
import { isOn, type XmlElement } from '../config/xml.ts';
import type { Column } from '../database/schema.ts';
import { lockColumnsOf } from '../model/locks.ts';
import { keyOfColumn } from '../orm/directives/select.ts';
import { isToMany, meaningOf, polymorphsOf } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';
import { cellOfColumn, typedChoices } from './column-controls.ts';
import { isMultiple, optionsOf, partFor, typeOf } from './field-types.ts';
import { shownColumn } from './fields/relations.ts';
import type { FieldUse, FormContext } from './form-context.ts';
import { linkOf, placeholdersIn } from './links.ts';
import { columnLabel, firstUse, labelOf } from './subjects.ts';

/** Each is a join. */
const MOST_ALTERNATIVES = 12;

export function plainCell(use: FieldUse): ColumnMeta {
  const { path, column, relation, referencePath, form } = use;
  const label = labelOf(use);
  const target = relation && form.addressOf(relation.target);
  if (relation && isToMany(relation))
    return { name: path, label, type: 'references', sortable: false, target, shown: SHOWN_IN_CELL };
  if (referencePath !== undefined) {
    const shown = shownColumn(use);
    const isLabel =
      shown === undefined || relation?.target.label.every((piece) => typeof piece !== 'string' && piece.path === shown);
    // Nothing vouches for a guess, so a value that finds no record is still shown.
    const plain = relation?.guess && column && { plainPath: path };
    if (isLabel) return { name: referencePath, label, type: 'reference', sortable: true, target, ...plain };
    return { name: `${referencePath.replace(/\.\$ref$/, '')}.${shown}`, label, type: 'text', sortable: true };
  }
  if (!column) return { name: path, label, type: 'text', sortable: true };
  return {
    name: path,
    label,
    sortable: column.type.kind !== 'binary',
    ...cellOfColumn(column, form.gate.root.entity.key.includes(column)),
    ...(use.isOwn && inferredCell(form, column, label)),
  };
}

function inferredCell(form: FormContext, column: Column, label: string): Partial<ColumnMeta> {
  const { gate } = form;
  const { entity } = gate.root;
  const alternatives = polymorphsOf(entity, column)
    .filter((relation) => gate.mayFollow(entity, relation))
    .slice(0, MOST_ALTERNATIVES)
    .map(({ name, target }) => ({
      name: formatPath(name),
      label,
      type: 'reference',
      sortable: false,
      target: form.addressOf(target),
    }));
  return alternatives.length > 0
    ? { alternatives, plain: true }
    : meaningOf(entity, column).isFlag
      ? { type: 'flag' }
      : {};
}

/** The secrets that this user may ask to see, one value at a time. */
export function revealableCells(form: FormContext): ColumnMeta[] {
  const { gate, model } = form;
  const { entity } = gate.root;
  const columns = model.container.internals.actor.permissions.isSuperUser ? [...entity.columns.values()] : [];
  return columns
    .filter((column) => meaningOf(entity, column).mayReveal)
    .map((column) => ({
      name: column.name,
      label: columnLabel(entity, column),
      type: 'secret',
      sortable: false,
      target: form.addressOf(entity),
    }));
}

/** A `<field>` as a value to show. Nothing for one that shows no value, or that this user may not see. */
export async function cellOf(form: FormContext, field: XmlElement): Promise<ColumnMeta | undefined> {
  const type = typeOf(form, form.types.fields, field);
  if (type.decorative) return type.column?.(field, form);
  const { name, name_from: shown } = field.attributes;
  const use = firstUse(form, field, [shown, name, `${name}_id`]);
  if (!use) return undefined;
  const [options, lookup] = [await optionsOf(type, use), type.source?.(use)];
  const plain = plainCell(use);
  const listed = {
    ...plain,
    name: use.path,
    type: 'choice',
    target: undefined,
    ...(isMultiple(use) && { multiple: true }),
  };
  const base = options ? { ...listed, options } : lookup ? { ...listed, lookup } : plain;
  const cell = withAttributes(use, (await type.cell?.(use, base)) ?? base);
  return cell.options && !cell.multiple
    ? { ...cell, options: typedChoices(form.gate.dialect, use.column, cell.options) }
    : cell;
}

/** What any type of cell may ask for: a link, a format, a text for "empty", a sign of the lock. */
function withAttributes(use: FieldUse, cell: ColumnMeta): ColumnMeta {
  const { attributes, form } = use;
  const { url = attributes.link_url, format, empty_replacement: empty, checkout } = attributes;
  const link = url ? linkOf(form, use.element, url, use.path) : undefined;
  const isText = format?.includes('%') === true || format?.includes('[') === true;
  const lock = isOn(checkout) ? lockColumnsOf(form.gate.root.entity)?.by : undefined;
  return {
    ...cell,
    ...(link === 'record' ? { opensRecord: true } : link && { link }),
    ...(format &&
      isText &&
      !cell.format && { format: { text: placeholdersIn(form, form.wording.text(format), use.path) } }),
    ...(use.isOwn && use.column && isOn(attributes.editable, true) && { field: keyOfColumn(use.column.name) }),
    ...partFor(form, 'cell', use.element),
    ...(empty && { emptyText: form.wording.text(empty) }),
    ...(lock && form.gate.readableColumns().includes(lock) && { lockedBy: formatPath(lock.name) }),
  };
}
