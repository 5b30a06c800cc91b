import type { FieldsReply } from '../../shared/replies.ts';
import { isOn } from '../config/xml.ts';
import type { Controller } from '../controller/controller.ts';
import { formContextOf, formOf } from '../controller/form-contexts.ts';
import { assertMayBrowse } from '../controller/reading.ts';
import { fieldsUnder } from '../forms/field-catalogue.ts';

export async function fieldsOf(controller: Controller, under: string, layout?: string): Promise<FieldsReply> {
  assertMayBrowse(controller);
  const isOffered = isOn(formOf(controller, 'browse', layout).attributes.any_field, true);
  return { fields: isOffered ? await fieldsUnder(formContextOf(controller, 'some'), under) : [] };
}
