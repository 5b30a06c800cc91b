import { dateOrders, decimalMarks } from '../../../shared/imports.ts';
import type { RecordSchema } from '../../../shared/metadata.ts';
import type { Controller } from '../../controller/controller.ts';
import { editFormOf } from '../../controller/form-contexts.ts';
import { paramsFormOf } from '../../controller/task-options.ts';
import type { EditForm } from '../../forms/edit-form.ts';
import { shapeOf } from '../../forms/value-schema.ts';
import { mayImport } from '../../import/import.ts';
import { keyOfColumn } from '../../orm/directives/select.ts';
import { openGate } from '../../orm/plan.ts';
import {
  anyObject,
  described,
  flag,
  ifMatch,
  inQuery,
  itemOf,
  json,
  listOf,
  listReplyOf,
  objectOf,
  orNothing,
  ref,
  text,
  type Operation,
} from './parts.ts';

/** Only the columns that this user may read. Which of them an item has depends on its `select`. */
export function itemSchemaOf(controller: Controller): object {
  const columns = openGate(controller.container.internals.reader, controller.newRecord().$entity).readableColumns();
  const properties = columns.map((column) => [
    keyOfColumn(column.name),
    { ...shapeOf(column), description: column.comment },
  ]);
  return itemOf(Object.fromEntries(properties));
}

const bodySchemaOf = ({ properties, required }: RecordSchema) => ({
  ...objectOf(properties, required),
  additionalProperties: false,
});

function fieldsOf({ schema, uiSchema, children }: EditForm, isNew: boolean) {
  const difference = objectOf({ add: listOf({}), remove: listOf({}) });
  const writable = Object.entries(schema.properties).flatMap(([name, field]) => {
    if (field.readOnly) return [];
    return [[name, uiSchema.fields[name]?.widget === 'relations' ? { anyOf: [field, difference] } : field]];
  });
  const rows = [...children.keys()].map((name) => [name, listOf(anyObject)]);
  // A field that is shown only for some values is required only then.
  const required = isNew ? schema.required.filter((name) => !uiSchema.fields[name]?.showOn) : [];
  return json(bodySchemaOf({ ...schema, properties: Object.fromEntries([...writable, ...rows]), required }));
}

function readingOf({ view }: Controller, item: object): Operation[] {
  const [list, formats] = [json(listReplyOf(item)), view.formats.names()];
  const files = formats.map((name) => [view.formats.find(name)?.contentType, {}]);
  return [
    { method: 'get', path: '/items', summary: 'List records', parameters: [described], reply: list },
    { method: 'post', path: '/query', summary: 'List records', body: json(ref('Description')), reply: list },
    {
      method: 'get',
      path: '/export',
      summary: 'Export every match',
      parameters: [described, inQuery('format', { enum: formats })],
      reply: Object.fromEntries(files),
    },
    {
      method: 'get',
      path: '/meta',
      summary: 'Describe a screen',
      parameters: [inQuery('task'), inQuery('layout')],
      reply: json(anyObject),
    },
  ];
}

async function writingOf(controller: Controller, item: object): Promise<Operation[]> {
  const { container, view } = controller;
  const reply = json(objectOf({ item: orNothing(item), changeId: orNothing(text) }, ['item', 'changeId']));
  const operations: Operation[] = [];
  if (view.form('edit') && container.guard.allows(view, 'add')) {
    const body = fieldsOf(await editFormOf(controller, undefined), true);
    operations.push({ method: 'post', path: '/items', summary: 'Add a record', body, reply, status: 201 });
  }
  if (view.form('edit') && container.guard.allows(view, 'edit', 'some')) {
    const body = fieldsOf(await editFormOf(controller, 'some'), false);
    operations.push({
      method: 'patch',
      path: '/items/{id}',
      summary: 'Change a record',
      parameters: [ifMatch],
      body,
      reply,
    });
  }
  if (container.guard.allows(view, 'remove', 'some')) {
    const done = json(ref('TaskReply'));
    operations.push({
      method: 'delete',
      path: '/items/{id}',
      summary: 'Delete a record',
      parameters: [ifMatch],
      reply: done,
    });
  }
  if (operations.length > 0) {
    const counts = Object.fromEntries(['added', 'changed', 'removed'].map((name) => [name, { type: 'integer' }]));
    operations.push({
      method: 'post',
      path: '/batch',
      summary: 'Add, change and delete records as one change',
      body: json(objectOf({ rows: listOf(anyObject), dryRun: { type: 'boolean' } }, ['rows'])),
      reply: json(objectOf({ ...counts, changeId: { type: ['string', 'null'] } })),
    });
  }
  if (mayImport(controller)) {
    const parameters = [
      ...['dryRun', 'preview'].map((name) => inQuery(name, flag)),
      ...['mapping', 'match', 'encoding', 'sheet'].map((name) => inQuery(name)),
      inQuery('dateOrder', { enum: dateOrders }),
      inQuery('decimal', { enum: decimalMarks }),
    ];
    const body = { 'application/octet-stream': {} };
    operations.push({
      method: 'post',
      path: '/import',
      summary: 'Import CSV, XLSX or JSON',
      parameters,
      body,
      reply: json(anyObject),
    });
  }
  return operations;
}

function tasksOf({ container, view }: Controller): Operation[] {
  return view.tasks.names().flatMap((name) => {
    const task = view.tasks.find(name);
    if (!task || !container.guard.allows(view, name, task.selection === false ? undefined : 'some')) return [];
    const form = paramsFormOf(task);
    const selection = task.selection !== false && {
      ids: listOf({ type: ['string', 'number'] }),
      query: ref('Description'),
    };
    const body = json(objectOf({ ...selection, params: form ? bodySchemaOf(form.schema) : anyObject }));
    const path = `/tasks/${encodeURIComponent(name)}`;
    return [{ method: 'post', path, summary: `Run the task ${name}`, body, reply: json(ref('TaskReply')) }];
  });
}

/** What this user may do with a view, with paths from the view's own. */
export async function operationsOf(controller: Controller, item: object, mayWrite: boolean): Promise<Operation[]> {
  const { container, view } = controller;
  const mayRead = container.guard.allows(view, 'read', 'some') && controller.newRecord().$entity.key.length > 0;
  const record: Operation[] = [
    {
      method: 'get',
      path: '/items/{id}',
      summary: 'Read a record',
      parameters: [described],
      reply: json(objectOf({ item }, ['item'])),
    },
    {
      method: 'get',
      path: '/items/{id}/history',
      summary: "List a record's versions",
      reply: json(objectOf({ versions: listOf(anyObject) })),
    },
  ];
  return [
    ...(container.guard.allows(view, 'browse') ? readingOf(controller, item) : []),
    ...(mayRead ? record : []),
    ...(mayWrite ? [...(await writingOf(controller, item)), ...tasksOf(controller)] : []),
  ];
}
