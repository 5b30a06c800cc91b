import type { Item } from '../../../shared/replies.ts';
import { textOf, type Json, type JsonObject } from '../../../shared/values.ts';
import { Input } from '../../common/input.ts';
import { pluralOf } from '../../common/naming.ts';
import { isOn } from '../../config/xml.ts';
import type { Controller, ViewDefinition } from '../../controller/controller.ts';
import { canonicalTask } from '../../controller/guard.ts';
import { read } from '../../controller/reading.ts';
import { runTask } from '../../controller/run-task.ts';
import { isDated } from '../../database/schema.ts';
import { CsvView } from '../../export/csv.ts';
import { exportOf } from '../../export/export.ts';
import { typedValue } from '../../forms/column-controls.ts';
import { findColumn, findRelation } from '../../orm/entity.ts';
import { formatPath } from '../../orm/paths.ts';

/** The parameters that steer a request. Any other is a filter or a value. */
export const controlParameters =
  'option view task format layout tmpl id ids cid order limit limitstart filter_order filter_order_Dir savestate returnurl csv_header csv_filename Itemid'.split(
    ' ',
  );

const savingTasks = ['save', 'apply', 'savenew', 'save2copy'];

export interface FofAnswer {
  contentType: string;
  fileName?: string;
  body: AsyncIterable<string | Uint8Array> | string[];
}

function idsIn({ model }: ViewDefinition, given: Input): string[] {
  const [key, ...more] = model.entity?.key ?? [];
  const named = ['cid', 'ids', 'id', ...(key && more.length === 0 ? [key.name] : [])]
    .map((name) => given.at(name))
    .find((input) => !input.blank);
  const ids = (named?.list() ?? []).map((each) => each.text());
  // Joomla's forms send 0 for a record that does not exist yet.
  return key?.autoIncrement ? ids.filter((id) => id !== '0') : ids;
}

/** The task that was asked for, or else the one that the method and the number of the view's name imply. */
export function inferTask(view: ViewDefinition, viewName: string, method: string, given: Input): string {
  const hasId = idsIn(view, given).length > 0;
  const isPlural = pluralOf(viewName) === viewName;
  const implied =
    method === 'POST' || method === 'PUT'
      ? 'save'
      : method === 'DELETE' && hasId
        ? 'remove'
        : isPlural || !hasId
          ? 'browse'
          : 'read';
  return given.at('task').optionalText() ?? implied;
}

/** By GET, `edit` only shows the record; it takes no lock. */
export function isReading(view: ViewDefinition, task: string, isGet: boolean): boolean {
  return ['browse', 'read', ...(isGet ? ['edit'] : [])].includes(canonicalTask(view, task));
}

const rowOf = ({ $id: _id, $etag: _etag, $can: _can, ...columns }: Item): JsonObject => columns;
const asJson = (value: unknown): FofAnswer => ({
  contentType: 'application/json; charset=utf-8',
  body: [JSON.stringify(value)],
});

/** A form sends everything as text. Parameters that name no field are passed over, as in FOF. */
function valuesIn(controller: Controller, given: Input): JsonObject {
  const { $entity: entity, container } = controller.newRecord();
  const values = given.entries().flatMap(([name, input]): [string, Json][] => {
    const column = findColumn(entity, name);
    if (controlParameters.includes(name) || (column?.autoIncrement && entity.key.includes(column))) return [];
    if (!column)
      return findRelation(entity, name)?.pivot
        ? [
            [
              name,
              input
                .list()
                .filter((each) => !each.blank)
                .map((each) => each.json()),
            ],
          ]
        : [];
    const sent = input.json();
    if (column.type.kind === 'text') return [[column.name, Array.isArray(sent) ? sent.map(textOf).join() : sent]];
    if (sent === '' || (isDated(column.type) && textOf(sent).startsWith('0000-00-00'))) return [[column.name, null]];
    const inUtc =
      column.type.storedZone && /^[\d-]{10}( [\d:]{8})?$/.test(textOf(sent))
        ? `${textOf(sent).padEnd(19, ' 00:00:00').replace(' ', 'T')}Z`
        : sent;
    return [[column.name, typedValue(container.internals.reader.database.dialect, column, inUtc) ?? sent]];
  });
  return Object.fromEntries(values);
}

async function list(controller: Controller, given: Input, format: string): Promise<FofAnswer> {
  const { view } = controller;
  const sorted = view.model.entity && findColumn(view.model.entity, given.at('filter_order').optionalText() ?? '');
  const mayRead =
    sorted && view.model.entity && controller.container.internals.reader.clearance.mayRead(view.model.entity, sorted);
  const direction = given.at('filter_order_Dir').optionalText()?.toUpperCase() === 'DESC' ? 'DESC' : 'ASC';
  const number = (name: string) => (given.at(name).blank ? 0 : given.at(name).wholeNumber());
  const description = { select: '*', ...(mayRead && { order: { [formatPath(sorted.name)]: direction } }) };
  const data = await exportOf(controller, new Input(description), format, {
    start: number('limitstart'),
    limit: number('limit'),
  });
  const [renderer, Format] = [controller.getView(format), view.formats.find(format)];
  if (renderer instanceof CsvView) renderer.hasHeadings = isOn(given.at('csv_header').optionalText(), true);
  const fileName = given.at('csv_filename').optionalText() ?? `${view.name.toLowerCase()}.${Format?.extension}`;
  return {
    contentType: Format?.contentType ?? '',
    fileName: format === 'json' ? undefined : fileName,
    body: renderer.render(data),
  };
}

/** Answers a request in FOF's shapes: a bare list of rows, one row, or nothing. The same rules apply as on every route. */
export async function answerFofRequest(
  controller: Controller,
  task: string,
  given: Input,
  format: string,
  onlyReads: boolean,
): Promise<FofAnswer> {
  const { container, view } = controller;
  const [name, ids] = [canonicalTask(view, task), idsIn(view, given)];
  if (onlyReads) container.guard.assert(view, task, name === 'browse' ? undefined : 'some');
  if (name === 'browse') return list(controller, given, format);
  if (onlyReads) return asJson(rowOf((await read(controller, ids[0] ?? '', new Input({ select: '*' }))).item));

  const declared = Object.keys(view.tasks.find(name)?.params ?? {}).filter((key) => given.at(key).given);
  const paramsOf = {
    saveorder: { order: given.at('order').value },
    loadhistory: { version: Number(given.at('version_id').value) },
  };
  const typed = (key: string) => {
    const type = view.tasks.find(name)?.params?.[key]?.type;
    const input = given.at(key);
    return type === 'boolean'
      ? isOn(input.text())
      : type === 'integer' || type === 'number'
        ? Number(input.value)
        : input.value;
  };
  const params = savingTasks.includes(name)
    ? valuesIn(controller, given)
    : name === 'saveorder' || name === 'loadhistory'
      ? paramsOf[name]
      : Object.fromEntries(declared.map((key) => [key, typed(key)]));
  const reply = await runTask(controller, task, new Input({ ...(ids.length > 0 && { ids }), params }));
  return 'item' in reply && reply.item ? asJson(rowOf(reply.item)) : { ...asJson(null), body: [] };
}
