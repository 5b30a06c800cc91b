import type { SaveReply } from '../../shared/replies.ts';
import { isJsonObject, textOf, type Json, type JsonObject } from '../../shared/values.ts';
import { BackdeskError, ConflictError, ValidationError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { zip } from '../common/lists.ts';
import { columnOf } from '../database/schema.ts';
import { tryParseValue } from '../database/values.ts';
import type { EditForm } from '../forms/edit-form.ts';
import type { Change } from '../history/change.ts';
import { sameStored } from '../history/entries.ts';
import type { DataModel } from '../model/data-model.ts';
import { holderOf } from '../model/locks.ts';
import type { RecordId } from '../model/query-model.ts';
import { TreeModel } from '../model/tree-model.ts';
import { columnOfKey } from '../orm/directives/select.ts';
import type { Relation } from '../orm/entity.ts';
import { amongValues } from '../orm/keys.ts';
import { openGate } from '../orm/plan.ts';
import { fetchRows, fromClause } from '../orm/statement.ts';
import type { Controller } from './controller.ts';
import { editFormOf } from './form-contexts.ts';
import { queryIn, recordFor } from './reading.ts';

export interface Submission {
  body: Input;
  /** The `$etag` that the sender last saw. */
  etag?: string;
  layout?: string;
  /** What the reply's item should hold. */
  description: Input;
}

export function fieldsIn(body: Input): JsonObject {
  const fields = body.json();
  if (isJsonObject(fields)) return fields;
  throw body.problem('Send the fields as a JSON object.');
}

/** The record, locked, for a user who may run the task on it and who has seen it as it is now. */
export async function lockedRecord(controller: Controller, change: Change, task: string, id: RecordId, etag?: string) {
  const record = controller.newRecord();
  const { $entity: entity } = record;
  if (record instanceof TreeModel) await change.lockTable(entity.table);
  const row = await change.lock(entity, (await recordFor(controller, task, id)).snapshot);
  // Whoever held the row before us may have moved it out of this user's reach.
  const current = (await recordFor(controller, task, id)).item.$etag;
  const accepted = etag?.split(',').map((each) => each.trim().replace(/^(W\/)?"|"$/g, ''));
  if (accepted && !accepted.includes('*') && !accepted.includes(current)) {
    throw new ConflictError('Someone else has changed this record since you opened it.');
  }
  return record.$fill({ snapshot: row, related: new Map() });
}

/** Checks submitted values against the form, and gives those to bind. */
export async function acceptedValues(form: EditForm, fields: JsonObject, isNew: boolean): Promise<JsonObject> {
  const values = Object.entries(fields).filter(([name]) => !form.children.has(name));
  // A difference of links is checked by what it adds; the rest of the list is not being sent.
  const checked = values.map(([name, value]): [string, Json | undefined] => {
    const isDifference = isJsonObject(value) && form.uiSchema.fields[name]?.widget === 'relations';
    return [name, isDifference ? [value.add ?? [], value.remove ?? []].flat() : value];
  });
  const isAsSent = form.children.size === 0 && !values.some(([, value]) => isJsonObject(value));
  const problems = form.validate(isAsSent ? fields : Object.fromEntries(checked), { partial: !isNew });
  if (Object.keys(problems).length > 0) throw new ValidationError(problems);
  const accepted: [string, Json][] = [];
  if (isNew) for (const [name, value] of form.defaults) accepted.push([columnOfKey(name), value]);
  for (const [name, value] of values) {
    const prepare = form.prepare.get(name);
    accepted.push([columnOfKey(name), prepare ? ((await prepare(value)) ?? value) : value]);
  }
  return Object.fromEntries(accepted);
}

const MOST_SEEN_LINKS = 50_000;

/** A foreign key may only be set to a row that this user can see. A hidden row and a missing one get the same answer. */
export async function assertLinksAreVisible(record: DataModel, values: JsonObject, seen?: Set<string>): Promise<void> {
  const { $entity: entity, $attributes: attributes } = record;
  const { reader } = record.container.internals;
  const { dialect } = reader.database;
  for (const { name: relation, type, from, to, target, guess, kind } of entity.relations.values()) {
    // A guess refuses no value, unless that would let a user name a row that is hidden from them.
    if (kind ?? (guess && reader.clearance.restrictions(target).length === 0)) continue;
    if (type !== 'belongsTo' || !from.some(({ name }) => Object.hasOwn(values, name))) continue;
    const link = `${relation} ${JSON.stringify(from.map(({ name }) => values[name] ?? null))}`;
    const isGivenWhole = from.every(({ name }) => Object.hasOwn(values, name));
    if (isGivenWhole && seen?.has(link)) continue;
    const held = from.map((column) => dialect.decode(column.type, attributes.row?.get(column.name) ?? null));
    const wanted = zip(from, held).map(([{ name }, value]) =>
      Object.hasOwn(values, name) ? (values[name] ?? null) : value,
    );
    if (wanted.includes(null) || JSON.stringify(wanted) === JSON.stringify(held)) continue;
    const isEnforced = entity.table.foreignKeys.some(({ columns }) => columns.includes(from[0]?.name ?? ''));
    // Where the database enforces nothing, 0 is how Joomla's tables say "none".
    if (!isEnforced && wanted.every((value) => ['0', ''].includes(textOf(value)))) continue;
    const gate = openGate(reader, target);
    const tuple = zip(to, wanted).map(([column, value]) => tryParseValue(column.type, value));
    const key = to.map((column) => columnOf(gate.root.alias, column));
    const isWhole = tuple.every((value) => value !== undefined) && gate.reader.clearance.mayBrowse(target);
    const found = isWhole
      ? await fetchRows(gate, {
          select: [],
          from: fromClause(gate),
          where: [amongValues(dialect, key, [tuple])],
          limit: 1,
        })
      : [];
    const touched = from.filter(({ name }) => Object.hasOwn(values, name));
    if (found.length === 0)
      throw new ValidationError(Object.fromEntries(touched.map(({ name }) => [name, 'There is no such record.'])));
    // Should the row go later in this change, the database itself refuses the link.
    if (seen && isGivenWhole && isEnforced && target !== entity && seen.size < MOST_SEEN_LINKS) seen.add(link);
  }
}

/** Puts a child row's faults under its place in the parent's list: `lines.1.quantity`. */
export function atChild(error: unknown, place: string): unknown {
  if (!(error instanceof BackdeskError) || ![404, 409, 422].includes(error.status)) return error;
  const fields = Object.entries(error.fields ?? {}).map(([name, message]) => [`${place}.${name}`, message]);
  const placed: Record<string, string> = Object.fromEntries(fields.length > 0 ? fields : [[place, error.message]]);
  return error.status === 422
    ? new ValidationError(placed)
    : new BackdeskError(error.status, error.code, error.message, placed);
}

/** Each row is added, changed (`$id`) or deleted (`$delete`) as through its own view. Rows left out stay. */
async function saveChildren(
  controller: Controller,
  change: Change,
  parent: DataModel,
  relation: Relation,
  rows: Json,
): Promise<void> {
  const view = controller.container.viewOf(relation.target);
  if (!view || !Array.isArray(rows) || !rows.every(isJsonObject))
    throw new ValidationError({ [relation.name]: 'Give a list of rows, each an object of fields.' });
  const child = controller.container.controller(view);
  const { dialect } = controller.container.internals.reader.database;
  const ownKey = zip(relation.to, relation.from).map(([{ name }, column]) => ({
    name,
    column,
    stored: parent.$row().get(column.name) ?? null,
  }));
  for (const [index, { $id: id, $etag: etag, $delete: isDeleted, ...fields }] of rows.entries()) {
    try {
      if (typeof id !== 'string' && typeof id !== 'number') {
        const link = Object.fromEntries(
          ownKey.map(({ name, column, stored }) => [name, dialect.decode(column.type, stored)]),
        );
        // The child's form need not have the link; where it lacks it, the link stands in for its default.
        const form = await editFormOf(child, undefined);
        const offered = Object.entries(link).filter(([name]) => Object.hasOwn(form.schema.properties, name));
        const defaults = new Map([...form.defaults, ...Object.entries(link)]);
        await addRecord(child, change, { ...fields, ...Object.fromEntries(offered) }, { ...form, defaults });
        continue;
      }
      const record = await lockedRecord(
        child,
        change,
        isDeleted ? 'remove' : 'edit',
        id,
        typeof etag === 'string' ? etag : undefined,
      );
      if (!ownKey.every(({ name, stored }) => sameStored(record.$row().get(name), stored)))
        throw new ValidationError('This row belongs to another record.');
      await (isDeleted
        ? child.execute('remove', record, () => record.delete())
        : editRecord(child, change, record, fields));
    } catch (error) {
      throw atChild(error, `${relation.name}.${index}`);
    }
  }
}

async function store(
  controller: Controller,
  change: Change,
  record: DataModel,
  form: EditForm,
  fields: JsonObject,
): Promise<void> {
  const values = await acceptedValues(form, fields, !record.exists());
  await assertLinksAreVisible(record, values, controller.$known.links);
  await controller.around('applySave', { record, values }, () => record.save(values));
  for (const [name, relation] of form.children) {
    if (Object.hasOwn(fields, name)) await saveChildren(controller, change, record, relation, fields[name] ?? null);
  }
}

export function assertMayAdd(controller: Controller): void {
  controller.container.guard.assert(controller.view, 'add');
  assertSomeWayToSave(controller, undefined);
}

export async function addRecord(
  controller: Controller,
  change: Change,
  fields: JsonObject,
  form?: EditForm,
): Promise<DataModel> {
  assertMayAdd(controller);
  const record = controller.newRecord();
  await controller.execute('add', fields, async () =>
    store(controller, change, record, form ?? (await editFormOf(controller, undefined)), fields),
  );
  return record;
}

/** The record must come from `lockedRecord`. */
export async function editRecord(
  controller: Controller,
  change: Change,
  record: DataModel,
  fields: JsonObject,
  layout?: string,
): Promise<void> {
  const target = { id: record.getId(), row: record.$row() };
  assertSomeWayToSave(controller, target);
  await controller.execute('edit', fields, async () =>
    store(controller, change, record, await editFormOf(controller, target, layout), fields),
  );
}

/** XML that closes `save` and gives `apply` no rule of its own means that nothing is to be saved. */
export function assertSomeWayToSave({ container, view }: Controller, target: Parameters<typeof editFormOf>[1]): void {
  const ruled = ['save', 'apply', 'savenew'].filter((task) => view.settings.acl.has(task));
  if (ruled.includes('save') && !ruled.some((task) => container.guard.allows(view, task, target)))
    container.guard.assert(view, 'save', target);
}

async function replyFor(
  controller: Controller,
  record: DataModel,
  changeId: string | null,
  query: ReturnType<typeof queryIn>,
): Promise<SaveReply> {
  const item = await controller
    .newRecord()
    .$narrow(query)
    .getItem(record.getId() ?? '');
  return { item: item?.$can.read ? item : null, changeId };
}

/** A description for the reply is checked first, so that a wrong one cannot hide a save that went through. */
async function replyQuery(controller: Controller, description: Input) {
  const query = queryIn(controller, description);
  if (query.written.size > 0) await controller.newRecord().$narrow(query).$plan('item');
  return query;
}

export async function create(controller: Controller, { body, layout, description }: Submission): Promise<SaveReply> {
  const { container, view } = controller;
  container.guard.assert(view, 'add');
  const [fields, query] = [fieldsIn(body), await replyQuery(controller, description)];
  const { result, changeId } = await container.change(
    'add',
    async (change) => addRecord(controller, change, fields, await editFormOf(controller, undefined, layout)),
    view.name,
  );
  return replyFor(controller, result, changeId, query);
}

export async function update(
  controller: Controller,
  id: string,
  { body, etag, layout, description }: Submission,
): Promise<SaveReply> {
  const { container, view } = controller;
  container.guard.assert(view, 'edit', 'some');
  const [fields, query] = [fieldsIn(body), await replyQuery(controller, description)];
  const work = async (change: Change) => {
    const record = await lockedRecord(controller, change, 'edit', id, etag);
    await editRecord(controller, change, record, fields, layout);
    if (holderOf(record, record.$row()) && !record.isLocked()) await record.unlock();
    return record;
  };
  const { result, changeId } = await container.change('edit', work, view.name);
  return replyFor(controller, result, changeId, query);
}
