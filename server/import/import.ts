import {
  dateOrders,
  decimalMarks,
  type ImportOptions,
  type ImportProblem,
  type ImportReply,
} from '../../shared/imports.ts';
import { BadRequestError, ForbiddenError } from '../common/errors.ts';
import type { Change } from '../history/change.ts';
import type { Input } from '../common/input.ts';
import { quoted } from '../common/naming.ts';
import { withTable, type SheetTable } from '../sheets/read.ts';
import type { ByteFile } from '../common/spool.ts';
import type { Controller } from '../controller/controller.ts';
import { editFormOf } from '../controller/form-contexts.ts';
import { cellText } from '../export/cell-text.ts';
import { saveRows, type ImportWatcher } from './batches.ts';
import { conventionsOf } from './cells.ts';
import { ColumnMapper, importFields, type ImportColumn, type MappedColumn } from './columns.ts';
import type { ImportPlan } from './rows.ts';

const SAMPLES = 3;
const SAMPLE_LENGTH = 100;

export function readImportOptions(given: Input): ImportOptions {
  given.allowing(['dryRun', 'preview', 'mapping', 'match', 'encoding', 'sheet', 'dateOrder', 'decimal']);
  const optional = <T>(name: string, read: (input: Input) => T) =>
    given.at(name).given ? read(given.at(name)) : undefined;
  return {
    dryRun: optional('dryRun', (input) => input.boolean()),
    preview: optional('preview', (input) => input.boolean()),
    mapping: optional('mapping', (input) =>
      Object.fromEntries(input.entries().map(([heading, field]) => [heading, field.optionalText() ?? null])),
    ),
    match: optional('match', (input) => (input.blank ? [] : input.list().map((each) => each.text()))),
    encoding: given.at('encoding').optionalText(),
    sheet: given.at('sheet').optionalText(),
    dateOrder: optional('dateOrder', (input) => input.oneOf(dateOrders)),
    decimal: optional('decimal', (input) => input.oneOf(decimalMarks)),
  };
}

/** Importing is adding and editing. Each row meets the rule of what it does; the XML may close it with a rule for `import`. */
export function mayImport({ container: { guard }, view }: Controller): boolean {
  const mayWrite = guard.allows(view, 'add') || guard.allows(view, 'edit', 'some');
  const rule = view.settings.acl.get('import')?.text ?? '';
  return mayWrite && guard.allows(view, 'browse') && view.form('edit') !== undefined && guard.meets(view, rule);
}

export function assertMayImport(controller: Controller): void {
  const { container, view } = controller;
  if (mayImport(controller)) return;
  container.guard.assert(view, 'add');
  throw new ForbiddenError(`You may not import into ${view.name}.`);
}

function matchColumns(controller: Controller, mapper: ColumnMapper, columns: MappedColumn[], names?: string[]) {
  if (names === undefined) {
    const key = controller.newRecord().$entity.key.map((part) => columns.find(({ field }) => field.column === part));
    return key.every((column) => column !== undefined) ? key : [];
  }
  return names.map((name) => {
    const column = columns.find(({ field }) => field === mapper.named(name));
    if (column?.field.column && !column.field.schema.writeOnly) return column;
    throw new BadRequestError(`Rows cannot be matched by ${quoted(name)}: no column of the file holds its values.`);
  });
}

function describeColumns({ firstRows, filled }: SheetTable, columns: ImportColumn[]): ImportReply['columns'] {
  return columns.flatMap(({ heading, index, field }) => {
    const samples = firstRows.slice(0, SAMPLES).map(({ cells }) => cellText(cells[index]).slice(0, SAMPLE_LENGTH));
    const isUnused = heading === '' && !filled.has(index);
    return isUnused ? [] : [{ heading, field: field?.name ?? null, samples }];
  });
}

async function saveTable(controller: Controller, plan: ImportPlan, { dryRun }: ImportOptions, watcher: ImportWatcher) {
  const work = (change: Change) =>
    change.tentatively(
      () => saveRows(controller, change, plan, watcher),
      ({ problems }) => problems.length === 0 && !dryRun,
    );
  const { result, changeId } = await controller.container.change('import', work, controller.view.name);
  const { renumbered, added, ...others } = result;
  const note = `${renumbered} of the rows name an id that no record has. They are added under new ids.`;
  return {
    ...others,
    added: added + renumbered,
    notes: [...plan.table.notes, ...(renumbered ? [note] : [])],
    changeId,
  };
}

/** Adds and updates a file's rows as one change. With any problem, or in a dry run, nothing is kept. */
export async function importFile(
  controller: Controller,
  file: ByteFile,
  options: ImportOptions,
  watcher: ImportWatcher = {},
): Promise<ImportReply> {
  assertMayImport(controller);
  const { limits, timezone } = controller.container.internals.reader;
  const entity = controller.newRecord().$entity;
  if (entity.table.lacksTransactions)
    throw new ForbiddenError(`${entity.table.name} has no transactions, so a failed import could not be taken back.`);
  const form = await editFormOf(controller, undefined);
  const fields = importFields(entity, [await editFormOf(controller, 'some'), form]);
  const mapper = new ColumnMapper(fields, options.mapping);
  return withTable({ file, options, score: mapper.score, limits }, async (table) => {
    const all = mapper.map(table.headings);
    const columns = all.filter((column): column is MappedColumn => column.field !== undefined);
    const match = matchColumns(controller, mapper, columns, options.match);
    const preview: ImportReply = {
      notes: table.notes,
      sheets: table.names,
      columns: describeColumns(table, all),
      fields: fields.map(({ name, label }) => ({ name, label })),
      match: match.map(({ field }) => field.name),
      rows: table.rowCount,
      added: 0,
      changed: 0,
      unchanged: 0,
      problems: [],
      changeId: null,
    };
    if (options.preview) return preview;
    if (columns.length === 0)
      throw new BadRequestError(`No heading names a field. They are ${fields.map(({ name }) => name).join(', ')}.`);
    const conventions = await conventionsOf(table, columns, options, timezone);
    return {
      ...preview,
      ...(await saveTable(controller, { table, columns, match, form, conventions }, options, watcher)),
    };
  });
}

export const placeOf = ({ row, column }: ImportProblem): string => `Row ${row}${column ? `, ${column}` : ''}`;
