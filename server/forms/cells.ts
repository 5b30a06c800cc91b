import type { ColumnMeta, ScreenQuery } from '../../shared/metadata.ts';
import type { XmlElement } from '../config/xml.ts';
import { isToMany } from '../orm/entity.ts';
import { cellOfColumn, typedChoices } from './column-controls.ts';
import { optionsOf, typeOf } from './field-types.ts';
import { shownColumn } from './fields/relations.ts';
import type { FieldUse, FormContext } from './form-context.ts';
import { labelOf, useOf } from './subjects.ts';

/** How many related records a cell names before it says that there are more. */
const SHOWN_IN_CELL = 5;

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
    if (isLabel) return { name: referencePath, label, type: 'reference', sortable: true, target };
    return { name: `${referencePath.replace(/\.\$ref$/, '')}.${shown}`, label, type: 'text', sortable: true };
  }
  if (!column) return { name: path, label, type: 'text', sortable: true };
  return {
    name: path,
    label,
    sortable: column.type.kind !== 'binary',
    ...cellOfColumn(column, form.gate.root.entity.key.includes(column)),
  };
}

/** A `<field>` as a value to show. Nothing for one that shows no value, or that this user may not see. */
export async function cellOf(form: FormContext, field: XmlElement): Promise<ColumnMeta | undefined> {
  const type = typeOf(form, form.types.fields, field);
  const use = type.decorative ? undefined : useOf(form, field, field.attributes.name_from ?? field.attributes.name);
  if (!use) return undefined;
  const options = await optionsOf(type, use);
  const plain = plainCell(use);
  const base = options ? { ...plain, name: use.path, type: 'choice', options, target: undefined } : plain;
  const cell = (await type.cell?.(use, base)) ?? base;
  return cell.options ? { ...cell, options: typedChoices(form.gate.dialect, use.column, cell.options) } : cell;
}

/** What must be fetched to fill these cells. */
export function queryFor(cells: readonly ColumnMeta[]): Pick<ScreenQuery, 'select' | 'relation'> {
  const lists = cells.filter(({ type }) => type === 'references');
  const paths = cells.filter((cell) => !lists.includes(cell)).map(({ name }) => name);
  const nested = ({ shown = SHOWN_IN_CELL }: ColumnMeta) => ({
    select: '$label',
    order: { $label: 'ASC' as const },
    pagination: { limit: shown + 1 },
  });
  return {
    select: [...new Set([...paths, '$label'])],
    relation: Object.fromEntries(lists.map((cell) => [cell.name, nested(cell)])),
  };
}
