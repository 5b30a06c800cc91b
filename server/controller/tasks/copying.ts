import { isJsonObject, type Json, type JsonObject } from '../../../shared/values.ts';
import { ValidationError } from '../../common/errors.ts';
import { defaultOf } from '../../model/attributes.ts';
import type { DataModel } from '../../model/data-model.ts';
import { linkedTargets } from '../../model/links.ts';
import { findColumn } from '../../orm/entity.ts';
import type { Controller, Task } from '../controller.ts';
import { editFormOf } from '../form-contexts.ts';
import { acceptedValues, assertLinksAreVisible } from '../writing.ts';

/** Copying must not be a way to publish for somebody who may not. */
function stateOfCopy({ container, view }: Controller, { $entity: entity }: DataModel): JsonObject {
  const state = findColumn(entity, 'enabled');
  if (!state || !view.tasks.find('publish') || container.guard.mayWrite(view, state)) return {};
  return {
    [state.name]:
      defaultOf(container.internals.reader.database.dialect, state) ?? (state.type.kind === 'boolean' ? false : 0),
  };
}

async function copyOf(controller: Controller, record: DataModel, values: JsonObject = {}): Promise<string> {
  const { container, view } = controller;
  // Nor may it be a way to set a column that the user may not write.
  for (const column of record.$entity.columns.values())
    if (!container.guard.mayWrite(view, column)) record.$withheld.add(column.name);
  return (await record.copy({ ...stateOfCopy(controller, record), ...values })).getId() ?? '';
}

const copy: Task = {
  rule: '@add',
  $isPerRecord: true,
  async run({ records, controller }) {
    controller.container.guard.assert(controller.view, 'add');
    const created: string[] = [];
    for (const record of records) created.push(await copyOf(controller, record));
    return { created };
  },
};

/** The links that the form showed, after the difference that it sent. */
async function linksOfCopy(record: DataModel, name: string, sent: Json | undefined): Promise<Json> {
  const relation = record.$entity.relations.get(name);
  if (!relation || Array.isArray(sent)) return sent ?? [];
  const { add = [], remove = [] } = isJsonObject(sent) ? sent : {};
  const removed = new Set([remove].flat().map(String));
  const linked = await linkedTargets(record.container.internals.reader, record.$entity, record.$row(), relation);
  return [...linked.map(({ id }) => id).filter((id) => !removed.has(String(id))), ...[add].flat()];
}

const saveAsCopy: Task = {
  rule: '@add',
  takesAnyParams: true,
  async run({ records: [record, ...others], params, controller }) {
    if (!record || others.length > 0) throw new ValidationError('Save one record at a time as a copy.');
    controller.container.guard.assert(controller.view, 'add');
    const form = await editFormOf(controller, undefined);
    const values = await acceptedValues(form, params, false);
    await assertLinksAreVisible(record, values);
    for (const [name, { widget }] of Object.entries(form.uiSchema.fields)) {
      if (widget === 'relations' && !form.schema.properties[name]?.readOnly)
        values[name] = await linksOfCopy(record, name, values[name]);
    }
    return { created: [await copyOf(controller, record, values)] };
  },
};

export const copyingTasks: Record<string, Task> = { copy, save2copy: saveAsCopy };
