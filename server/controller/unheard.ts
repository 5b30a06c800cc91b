// Saving many records that no code hears of: the same checks and the same writes, without raising events for nobody.
import type { JsonObject } from '../../shared/values.ts';
import type { EditForm } from '../forms/edit-form.ts';
import type { Change } from '../history/change.ts';
import type { DataModel } from '../model/data-model.ts';
import type { Controller } from './controller.ts';
import { editFormOf } from './form-contexts.ts';
import { isEachWriteHeard } from './listeners.ts';
import { acceptedValues, assertLinksAreVisible, assertSomeWayToSave, editRecord } from './writing.ts';

/** The caller has asked `assertMayAdd`. */
export async function addUnheard(
  controller: Controller,
  change: Change,
  form: EditForm,
  fields: JsonObject,
): Promise<DataModel> {
  const [record, values] = [controller.newRecord(), await acceptedValues(form, fields, true)];
  await assertLinksAreVisible(record, values, controller.$known.links);
  await record.$saveUnheard(change, values);
  return record;
}

/** Sets the same fields in many records. They are checked once for all the records that the rules treat alike. */
export function editorOf(
  controller: Controller,
  change: Change,
  fields: JsonObject,
): (record: DataModel) => Promise<void> {
  const template = controller.newRecord();
  const setsOnlyColumns = Object.keys(fields).every((name) => template.hasField(name));
  if (!setsOnlyColumns || isEachWriteHeard(controller, template))
    return (record) => editRecord(controller, change, record, fields);
  const valuesFor = controller.container.guard.byKind(controller.view, async (target) => {
    assertSomeWayToSave(controller, target);
    const form = await editFormOf(controller, target);
    return Object.keys(fields).some((name) => form.children.has(name))
      ? undefined
      : acceptedValues(form, fields, false);
  });
  return async (record) => {
    const values = await valuesFor(record.$row(), () => record.getId());
    if (!values) return editRecord(controller, change, record, fields);
    await assertLinksAreVisible(record, values, controller.$known.links);
    await record.$saveUnheard(change, values);
  };
}
