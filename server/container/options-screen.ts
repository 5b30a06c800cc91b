import type { OptionsReply } from '../../shared/components.ts';
import { writeLog } from '../access/access-log.ts';
import { acceptedValues, fieldsIn } from '../controller/writing.ts';
import { NotFoundError, ForbiddenError } from '../common/errors.ts';
import { compileEditForm, type EditForm } from '../forms/edit-form.ts';
import type { Input } from '../common/input.ts';
import { DataModel } from '../model/data-model.ts';
import { openGate } from '../orm/plan.ts';
import { fullClearance } from '../orm/reader.ts';
import type { Scope } from './container.ts';
import { componentTitle } from './navigation.ts';

/** Its form, for whoever may set the component's options. */
export async function compileOptions(scope: Scope, name: string): Promise<EditForm> {
  const container = scope.container(name);
  if (!container.maySetOptions) throw new ForbiddenError(`You may not set the options of ${name}.`);
  const { options, diagnostics } = scope.area.components.get(name) ?? {};
  const model = options?.model.create(container);
  if (!options || !diagnostics || !(model instanceof DataModel)) throw new NotFoundError(`${name} has no options.`);
  const gate = openGate({ ...container.internals.reader, clearance: fullClearance }, model.$entity);
  const { wording, formTypes: types, siteFacts: site } = container;
  const context = {
    model,
    gate,
    fullGate: gate,
    types,
    wording,
    diagnostics,
    site,
    findEntity: (each: string) => container.findEntity(each),
  };
  // Users and records are picked through a view's route, and these options belong to no view.
  return compileEditForm(
    {
      ...context,
      mayWrite: () => true,
      mayLink: () => false,
      mayCreate: () => false,
      partOf: () => undefined,
      mayRun: () => false,
      addressOf: () => undefined,
    },
    options.root,
    false,
  );
}

export async function readOptions(scope: Scope, name: string): Promise<OptionsReply> {
  await scope.site.options.refresh();
  const { schema, uiSchema } = await compileOptions(scope, name);
  const values = Object.entries(scope.container(name).params).filter(
    ([key]) => schema.properties[key] && !schema.properties[key].writeOnly,
  );
  return { title: componentTitle(scope, name), schema, uiSchema, values: Object.fromEntries(values) };
}

export async function saveOptions(scope: Scope, name: string, body: Input): Promise<OptionsReply> {
  const values = await acceptedValues(await compileOptions(scope, name), fieldsIn(body), false);
  await scope.site.options.save(name, values);
  await writeLog(
    scope.site.system,
    'options',
    scope.visit.actor,
    `${name}: changed ${Object.keys(values).join(', ')}.`,
  );
  return readOptions(scope, name);
}
