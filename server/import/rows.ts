import type { ImportProblem } from '../../shared/imports.ts';
import type { Item } from '../../shared/replies.ts';
import { textOf, type Json, type JsonObject } from '../../shared/values.ts';
import { ValidationError } from '../common/errors.ts';
import { zip } from '../common/lists.ts';
import { isEachWriteHeard } from '../controller/listeners.ts';
import { lockedRecords } from '../controller/selection.ts';
import { addUnheard } from '../controller/unheard.ts';
import type { EditForm } from '../forms/edit-form.ts';
import type { Change } from '../history/change.ts';
import { takesSets } from '../history/write-set.ts';
import { DataModel } from '../model/data-model.ts';
import type { Entity } from '../orm/entity.ts';
import type { SheetTable } from '../sheets/read.ts';
import { isEmptyCell, type Cell, type Row } from '../sheets/sheet.ts';
import type { Controller } from '../controller/controller.ts';
import { cellText, LABEL_SEPARATOR } from '../export/cell-text.ts';
import { addRecord, editRecord, lockedRecord, assertMayAdd } from '../controller/writing.ts';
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

/** What a row asks for: to add a record, or to set these fields in the one with this id. */
interface Step {
  row: Row;
  id?: string;
  fields: JsonObject;
}

const isIdle = ({ fields }: Step) => Object.keys(fields).length === 0;

/** Whether saving one row could depend on the rows before it, or is more than one write. */
function rowsDependOnEachOther(entity: Entity, columns: MappedColumn[]): boolean {
  const referredTo = entity.table.id;
  const sets = (name: string) => columns.some(({ field }) => field.column?.name === name);
  return (
    [...entity.meanings.values()].some(({ fromKey }) => fromKey !== undefined) ||
    columns.some(
      ({ field: { relation } }) => relation?.pivot !== undefined || relation?.target.table.id === referredTo,
    ) ||
    [...entity.relations.values()].some(
      ({ type, target, from }) =>
        type === 'belongsTo' && target.table.id === referredTo && from.some(({ name }) => sets(name)),
    )
  );
}

/** Saves a file's rows, each as its form would. */
export class RowImporter {
  /** Many rows can go to the database in one statement. */
  readonly goesInSets: boolean;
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
    const template = controller.newRecord();
    this.goesInSets =
      takesSets(template.$entity) &&
      (plan.match.length === 0 || this.#matches.bulkColumn !== undefined) &&
      !isEachWriteHeard(controller, template) &&
      !rowsDependOnEachOther(template.$entity, plan.columns);
    const { properties } = plan.form.schema;
    this.#offered = plan.columns.filter(
      ({ field: { name } }) => Object.hasOwn(properties, name) && !properties[name]?.readOnly,
    );
  }

  /** If it throws, it has forgotten these rows, and the caller must take back their writes. */
  async saveAll(change: Change, rows: Row[]): Promise<RowOutcome[]> {
    this.#recent = [];
    try {
      await this.#matches.lookAhead(rows.length > 1 ? await this.#keysOf(rows) : []);
      if (this.goesInSets && rows.length > 1) return await this.#saveInSets(change, rows);
      const outcomes: RowOutcome[] = [];
      for (const row of rows) outcomes.push(await this.#saveAlone(change, await this.#stepFor(row)));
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

  async #stepFor(row: Row): Promise<Step> {
    const { number, cells } = row;
    const { table, columns } = this.#plan;
    const isShort = table.format === 'csv' && columns.some(({ index }) => index >= cells.length);
    if (isShort || !cells.slice(table.headings.length).every(isEmptyCell))
      throw new ValidationError(
        `This row needs ${table.headings.length} cells, one for each heading, and has ${cells.length}.`,
      );
    const present = await this.#find(cells);
    if (!present?.$id) return { row, fields: await this.#read(this.#offered, cells) };

    const earlier = this.#saved.get(present.$id);
    if (earlier !== undefined) throw new ValidationError(`Row ${earlier} is about the same record.`);
    this.#remember(present.$id, number);
    return { row, id: present.$id, fields: await this.#read(columns, cells, present) };
  }

  async #saveAlone(change: Change, step: Step): Promise<RowOutcome> {
    const { id, fields } = step;
    if (id === undefined)
      return this.#added(step.row, await addRecord(this.#controller, change, fields, this.#plan.form));
    if (isIdle(step)) return 'unchanged';
    const before = change.size;
    await editRecord(this.#controller, change, await lockedRecord(this.#controller, change, 'edit', id), fields);
    return change.size > before ? 'changed' : 'unchanged';
  }

  /** The records that exist are changed first, and then the others are added. */
  async #saveInSets(change: Change, rows: Row[]): Promise<RowOutcome[]> {
    const controller = this.#controller;
    const steps: Step[] = [];
    for (const row of rows) steps.push(await this.#stepFor(row));
    const edits = steps.flatMap((step) => (step.id === undefined || isIdle(step) ? [] : [{ ...step, id: step.id }]));
    const records = await lockedRecords(
      controller,
      change,
      'edit',
      edits.map(({ id }) => id),
    );
    const { $entity: entity } = controller.newRecord();
    const before = change.size;
    await change.inSets(
      entity,
      records.map((record) => record.$row()),
      async () => {
        for (const [record, { fields }] of zip(records, edits)) await editRecord(controller, change, record, fields);
      },
    );
    const changed = change.size - before;
    const added: [Row, DataModel][] = [];
    const addAll = async () => {
      const additions = steps.filter(({ id }) => id === undefined);
      if (additions.length > 0) assertMayAdd(controller);
      for (const { row, fields } of additions)
        added.push([row, await addUnheard(controller, change, this.#plan.form, fields)]);
    };
    await change.inSets(entity, [], addAll, true);
    const others = Array.from({ length: steps.length - added.length }, (_, index): RowOutcome =>
      index < changed ? 'changed' : 'unchanged',
    );
    return [...added.map(([row, record]) => this.#added(row, record)), ...others];
  }

  #added({ number, cells }: Row, record: DataModel): RowOutcome {
    const { columns, match } = this.#plan;
    const isOffered = (column: MappedColumn) => this.#offered.includes(column);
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
        const read = cell === undefined ? undefined : this.#valueOf(column, cell, present);
        const value = read instanceof Promise ? await read : read;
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
  #valueOf(column: MappedColumn, cell: Json, present: Item | undefined): Json | undefined | Promise<Json | undefined> {
    const { field, index } = column;
    const isTyped = this.#plan.table.format === 'json';
    const [held, reference] = [present?.[field.name], present && present[`$ref${index}`]];
    if (isOnlySize(field, cell) || (present && isSameCell(held, cell, isTyped))) return undefined;
    if (reference && (isTyped ? textOf(reference) === textOf(cell) : this.#isLabelOf(column, reference, cell)))
      return undefined;
    if (isBlank(field, cell)) return blankValue(column, present !== undefined, isTyped && cell === '');
    const unlessHeld = (value: Json) => (present && isSameValue(field, held ?? null, value) ? undefined : value);
    if (!field.relation) return unlessHeld(readCell(field, cell, this.#plan.conventions, isTyped));
    const known = this.#references.known(column, cell);
    return known === undefined
      ? this.#references.valueOf(column, field.relation, cell).then(unlessHeld)
      : unlessHeld(known);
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
