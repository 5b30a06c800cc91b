import type { ImportProblem } from '../../shared/imports.ts';
import type { Item } from '../../shared/replies.ts';
import { textOf, type Json, type JsonObject } from '../../shared/values.ts';
import { ValidationError } from '../common/errors.ts';
import type { EditForm } from '../forms/edit-form.ts';
import type { Change } from '../history/change.ts';
import type { SheetTable } from '../sheets/read.ts';
import { isEmptyCell, type Cell, type Row } from '../sheets/sheet.ts';
import type { Controller } from '../controller/controller.ts';
import { cellText, LABEL_SEPARATOR } from '../export/cell-text.ts';
import { addRecord, editRecord, lockedRecord } from '../controller/writing.ts';
import { CellError, isBlank, isOnlySize, readCell, type Conventions } from './cells.ts';
import type { ImportField, MappedColumn } from './columns.ts';
import { Matches, valueKey } from './matches.ts';
import { References } from './references.ts';

/** The database has just numbered this record. A later row that names that number does not mean it. */
const NUMBERED = -1;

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

/** Saves a file's rows one by one, each as its form would. */
export class RowImporter {
  readonly #controller: Controller;
  readonly #plan: ImportPlan;
  readonly #references: References;
  readonly #matches: Matches;
  /** The columns that a new record takes. */
  readonly #offered: MappedColumn[];
  /** By id: the row that each record was saved from, or `NUMBERED`. */
  readonly #saved = new Map<string | null, number>();
  /** The ids that the rows being saved have added to that. */
  #recent: (string | null)[] = [];

  constructor(controller: Controller, plan: ImportPlan) {
    this.#controller = controller;
    this.#plan = plan;
    this.#references = new References(controller.container);
    this.#matches = new Matches(controller, plan.columns, plan.match);
    const { properties } = plan.form.schema;
    this.#offered = plan.columns.filter(
      ({ field: { name } }) => Object.hasOwn(properties, name) && !properties[name]?.readOnly,
    );
  }

  /** If it throws, it has forgotten these rows, and the caller must take back their writes. */
  async saveAll(change: Change, rows: Row[]): Promise<RowOutcome[]> {
    const outcomes: RowOutcome[] = [];
    this.#recent = [];
    try {
      await this.#matches.lookAhead(rows.length > 1 ? await this.#keysOf(rows) : []);
      for (const row of rows) outcomes.push(await this.#save(change, row));
      return outcomes;
    } catch (error) {
      for (const id of this.#recent) this.#saved.delete(id);
      if (rows.length > 1) this.#references.forget();
      throw error;
    }
  }

  async #keysOf(rows: Row[]): Promise<Json[]> {
    const column = this.#matches.bulkColumn;
    const keys: Json[] = [];
    for (const { cells } of rows) {
      if (column && !isBlank(column.field, cells[column.index] ?? null))
        keys.push(...Object.values(await this.#read([column], cells)));
    }
    return keys;
  }

  #remember(id: string | null, row: number): void {
    this.#saved.set(id, row);
    this.#recent.push(id);
  }

  async #save(change: Change, { number, cells }: Row): Promise<RowOutcome> {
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
    this.#remember(present.$id, number);
    const fields = await this.#read(columns, cells, present);
    if (Object.keys(fields).length === 0) return 'unchanged';
    const before = change.size;
    const record = await lockedRecord(this.#controller, change, 'edit', present.$id);
    await editRecord(this.#controller, change, record, fields);
    return change.size > before ? 'changed' : 'unchanged';
  }

  async #add(change: Change, number: number, cells: Cell[]): Promise<RowOutcome> {
    const { columns, match, form } = this.#plan;
    const isOffered = (column: MappedColumn) => this.#offered.includes(column);
    const record = await addRecord(this.#controller, change, await this.#read(this.#offered, cells), form);
    if (match.length > 0) this.#remember(record.getId(), match.every(isOffered) ? number : NUMBERED);
    const lostId = (column: MappedColumn) =>
      column.field.column?.autoIncrement && !isOffered(column) && !isEmptyCell(cells[column.index]);
    return columns.some(lostId) ? 'renumbered' : 'added';
  }

  /** The record that the row is about. */
  async #find(cells: Cell[]): Promise<Item | undefined> {
    const { match } = this.#plan;
    if (match.length === 0 || match.some(({ field, index }) => isBlank(field, cells[index] ?? null))) return undefined;
    const found = await this.#matches.find(await this.#read(match, cells));
    const [item, other] = found.filter(({ $id }) => this.#saved.get($id) !== NUMBERED);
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

function isSameValue(field: ImportField, held: Json, value: Json): boolean {
  const key = valueKey(field, held);
  return key !== undefined && key === valueKey(field, value);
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
