import { NotFoundError } from '../common/errors.ts';
import { remembered } from '../common/lists.ts';
import { quoted } from '../common/naming.ts';
import type { XmlElement } from '../config/xml.ts';
import { compileEditForm, type EditForm } from '../forms/edit-form.ts';
import type { FormContext } from '../forms/form-context.ts';
import type { FormKind } from '../forms/scaffold.ts';
import { openGate } from '../orm/plan.ts';
import { fullClearance } from '../orm/reader.ts';
import type { Controller } from './controller.ts';
import { assetOf, type Target } from './guard.ts';

export function formContextOf(controller: Controller, target: Target): FormContext {
  const { container, view } = controller;
  const { guard, internals } = container;
  const model = controller.newRecord();
  return {
    model,
    gate: openGate(internals.reader, model.$entity),
    fullGate: openGate({ ...internals.reader, clearance: fullClearance }, model.$entity),
    types: container.formTypes,
    wording: container.wording,
    diagnostics: view.diagnostics,
    mayWrite: (column) => guard.mayWrite(view, column, target),
    // A link is part of the record being edited, but a pivot that is closed to everybody stays closed.
    mayLink({ pivot }) {
      const pivotView = pivot && container.viewOf(pivot.entity);
      if (!pivotView) return true;
      const written = ['add', 'remove'].flatMap(
        (task) => (pivotView.settings.acl.get(task) ?? pivotView.settings.acl.get('*'))?.text ?? [],
      );
      const isDenied = ['core.create', 'core.delete'].some((action) => {
        const { rule } = internals.actor.permissions.decide(action, assetOf(pivotView));
        return rule?.allow === false && rule.asset.view !== undefined;
      });
      const mayWriteKeys = [...pivot.from, ...pivot.to].every((column) => guard.mayWrite(pivotView, column));
      return !isDenied && mayWriteKeys && written.every((rule) => guard.meets(pivotView, rule));
    },
    mayCreate(entity) {
      const other = container.viewOf(entity);
      return other?.served === true && guard.allows(other, 'add') && other.form('edit') !== undefined;
    },
    addressOf(entity) {
      const own = entity === model.$entity ? view : container.viewOf(entity);
      return own && { component: own.component, view: own.name };
    },
    findEntity: (name) => container.findEntity(name),
    mayRun: (task) => guard.allows(view, task, 'some'),
    partOf: (kind, type) => (view.parts[kind].has(type.toLowerCase()) ? `${view.component}/${type}` : undefined),
    site: container.siteFacts,
  };
}

export function formOf({ view }: Controller, kind: FormKind, layout?: string): XmlElement {
  const form = view.form(kind, layout);
  if (form) return form;
  throw new NotFoundError(
    `${view.name} has no ${kind} form${layout === undefined ? '' : ` with the layout ${quoted(layout)}`}.`,
  );
}

/** The form for a new record, or for the target. A target decides only which columns may be written. */
export function editFormOf(controller: Controller, target: Target, layout?: string): Promise<EditForm> {
  const { container, view } = controller;
  const columns = [...(view.model.entity?.columns.values() ?? [])];
  const writable = columns.map((column) => container.guard.mayWrite(view, column, target));
  const key = JSON.stringify([layout, target === undefined, writable]);
  return remembered(controller.$known.forms, key, () =>
    compileEditForm(formContextOf(controller, target), formOf(controller, 'edit', layout), target === undefined),
  );
}
