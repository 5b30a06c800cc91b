import type { ImportProblem } from '../../../shared/imports.ts';
import type { Item } from '../../../shared/replies.ts';
import { textOf, type Json, type JsonObject } from '../../../shared/values.ts';
import { tryParseValue } from '../../database/values.ts';
import { ValidationError } from '../../errors.ts';
import type { EditForm } from '../../forms/edit-form.ts';
import type { Change } from '../../history/change.ts';
import { formatPath } from '../../orm/paths.ts';
import type { SheetTable } from '../../sheets/read.ts';
import { isEmptyCell, type Cell } from '../../sheets/sheet.ts';
import type { Controller } from '../controller.ts';
import { cellText, LABEL_SEPARATOR } from '../formats/cell-text.ts';
import { addRecord, editRecord, lockedRecord } from '../writing.ts';
import { CellError, isBlank, isOnlySize, readCell, type Conventions } from './cells.ts';
import type { ImportField, MappedColumn } from './columns.ts';
import { References } from './references.ts';

export type RowOutcome = 'added' | 'renumbered' | 'changed' | 'unchanged';

export interface ImportPlan {
  table: SheetTable;
  columns: MappedColumn[];
  match: MappedColumn[];
  conventions: Conventions;
  /** The form of a new record. */
  form: EditForm;
}

/** All that is wrong with the cells of one row. */
export class RowError extends Error {
  readonly problems: Omit<ImportProblem, 'row'>[];

  constructor(problems: RowError['problems']) {
    super(problems[0]?.message);
    this.problems = problems;
  }
}

const pathOf = ({ field }: MappedColumn) => formatPath(field.column?.name ?? field.name);

/** Saves a file's rows one by one, each as its form would. */
export class RowImporter {
  readonly #controller: Controller;
  readonly #plan: ImportPlan;
  readonly #references: References;
  /** The row that each record was saved from. */
  readonly #saved = new Map<string | null, number>();
  /** Records that the database has just numbered. A later row that names such a number does not mean them. */
  readonly #numbered = new Set<string | null>();

  constructor(controller: Controller, plan: ImportPlan) {
    this.#controller = controller;
    this.#plan = plan;
    this.#references = new References(controller.container);
  }

  async save(change: Change, { number, cells }: SheetTable['rows'][number]): Promise<RowOutcome> {
    const { table, columns } = this.#plan;
    const isShort = table.format === 'csv' && columns.some(({ index }) => index >= cells.length);
    if (isShort || !cells.slice(table.headings.length).every(isEmptyCell))
      throw new ValidationError(
        `This row needs ${table.headings.length} cells, one for each heading, and has ${cells.length}.`,
      );
    const present = await this.#find(cells);
    if (!present?.$id) return this.#add(change, number, cells);

    const earlier = this.#saved.get(present.$id);
    if (earlier !== undefined) throw new ValidationError(`Row ${earlier} is about the same record.`);
    this.#saved.set(present.$id, number);
    const fields = await this.#read(columns, cells, present);
    if (Object.keys(fields).length === 0) return 'unchanged';
    const before = change.entries.length;
    const record = await lockedRecord(this.#controller, change, 'edit', present.$id);
    await editRecord(this.#controller, change, record, fields);
    return change.entries.length > before ? 'changed' : 'unchanged';
  }

  async #add(change: Change, number: number, cells: Cell[]): Promise<RowOutcome> {
    const { columns, match, form } = this.#plan;
    const isOffered = ({ field: { name } }: MappedColumn) =>
      Object.hasOwn(form.schema.properties, name) && !form.schema.properties[name]?.readOnly;
    const record = await addRecord(this.#controller, change, await this.#read(columns.filter(isOffered), cells), form);
    if (match.every(isOffered)) this.#saved.set(record.getId(), number);
    else this.#numbered.add(record.getId());
    const lostId = (column: MappedColumn) =>
      column.field.column?.autoIncrement && !isOffered(column) && !isEmptyCell(cells[column.index]);
    return columns.some(lostId) ? 'renumbered' : 'added';
  }

  /** The record that the row is about, with all that its cells may be compared with. */
  async #find(cells: Cell[]): Promise<Item | undefined> {
    const { match, columns } = this.#plan;
    if (match.length === 0 || match.some(({ field, index }) => isBlank(field, cells[index] ?? null))) return undefined;
    const wanted = await this.#read(match, cells);
    const model = this.#controller.newRecord();
    for (const column of match) model.where(pathOf(column), wanted[column.field.name]);
    for (const { field, index } of columns) {
      const path = field.relation && formatPath(field.relation.name);
      if (path && field.relation?.pivot) model.orm({ relation: { [path]: { select: '$label' } } });
      else if (path) model.orm({ select: { [`${path}.$ref`]: `$ref${index}` } });
    }
    const found = await model.orm({ select: '*', pagination: { limit: 2 } }).getItems();
    const [item, other] = found.filter(({ $id }) => !this.#numbered.has($id));
    if (other) throw new ValidationError(`Several records match by ${match.map(({ heading }) => heading).join(', ')}.`);
    return item;
  }

  async #read(columns: MappedColumn[], cells: Cell[], present?: Item): Promise<JsonObject> {
    const fields: [string, Json][] = [];
    const problems: RowError['problems'] = [];
    for (const column of columns) {
      const cell = this.#plan.table.format === 'json' ? cells[column.index] : (cells[column.index] ?? '');
      try {
        const value = cell === undefined ? undefined : await this.#valueOf(column, cell, present);
        if (value !== undefined) fields.push([column.field.name, value]);
      } catch (error) {
        if (!(error instanceof CellError)) throw error;
        problems.push({ column: column.heading, message: error.message, option: error.option });
      }
    }
    if (problems.length > 0) throw new RowError(problems);
    return Object.fromEntries(fields);
  }

  /** Nothing where the field is to be left alone: above all, where the cell says what an export of the record would. */
  async #valueOf(column: MappedColumn, cell: Json, present: Item | undefined): Promise<Json | undefined> {
    const { field, index } = column;
    const isTyped = this.#plan.table.format === 'json';
    const [held, reference] = [present?.[field.name], present?.[`$ref${index}`]];
    if (isOnlySize(field, cell) || (present && isSameCell(held, cell, isTyped))) return undefined;
    if (reference && (isTyped ? textOf(reference) === textOf(cell) : this.#isLabelOf(column, reference, cell)))
      return undefined;
    if (isBlank(field, cell)) return blankValue(column, present !== undefined, isTyped && cell === '');
    const value = field.relation
      ? await this.#references.valueOf(column, field.relation, cell)
      : readCell(field, cell, this.#plan.conventions, isTyped);
    return present && isSameValue(field, held ?? null, value) ? undefined : value;
  }

  #isLabelOf({ heading, field }: MappedColumn, reference: Json, cell: Json): boolean {
    return heading !== field.name && cellText(reference) === textOf(cell);
  }
}

/** Whatever their spelling: 10 is 10.00. */
function isSameValue({ column }: ImportField, held: Json, value: Json): boolean {
  const [one, other] = [held, value].map((each) => column && JSON.stringify(tryParseValue(column.type, each)));
  return one !== undefined && one === other;
}

function isSameCell(held: Json | undefined, cell: Json, isTyped: boolean): boolean {
  if (isTyped) return JSON.stringify(held) === JSON.stringify(cell);
  if (!Array.isArray(held) || held.length === 0) return cellText(held) === textOf(cell);
  // Related records may have been exported in another order.
  const sorted = (text: string) => text.split(LABEL_SEPARATOR).toSorted().join();
  return sorted(cellText(held)) === sorted(textOf(cell));
}

/** An empty cell clears a field. In a new record, a field that cannot be empty gets its default instead. */
function blankValue({ field }: MappedColumn, exists: boolean, isEmptyText: boolean): Json | undefined {
  const types = [field.schema.type ?? 'null'].flat();
  if (field.schema.writeOnly) return undefined;
  if (field.relation?.pivot) return [];
  const holdsText = field.column?.type.kind === 'text' && !field.relation;
  if (holdsText && (isEmptyText || (exists && !types.includes('null')))) return '';
  return exists || types.includes('null') ? null : undefined;
}
