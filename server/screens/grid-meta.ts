import { densities, type GridMeta } from '../../shared/metadata.ts';
import { isOn, childOf } from '../config/xml.ts';
import type { Controller } from '../controller/controller.ts';
import { editFormOf, formOf } from '../controller/form-contexts.ts';
import { fieldsOf } from '../grid/fields.ts';
import { mayShare, namesWhatIsHidden, stateIn } from '../grid/saved-views.ts';
import { TRASHED } from '../model/data-model.ts';
import { findColumn, liveValuesOf, trashColumnOf } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';

/** A password is typed twice or with care, and the others have no input. */
const notInGrid = new Set(['hidden', 'password', 'anyRelation']);

async function editableFields(controller: Controller): Promise<string[]> {
  const { container, view } = controller;
  if (!view.form('edit') || !container.guard.allows(view, 'edit', 'some')) return [];
  const { schema, uiSchema } = await editFormOf(controller, 'some');
  return Object.keys(schema.properties).filter(
    (name) => !schema.properties[name]?.readOnly && !notInGrid.has(uiSchema.fields[name]?.widget ?? ''),
  );
}

export async function gridMeta(controller: Controller, layout: string | undefined): Promise<GridMeta> {
  const { container, view } = controller;
  const form = formOf(controller, 'browse', layout);
  const { attributes } = form;
  const opensWith = stateIn(childOf(form, 'filters'))
    .split('&')
    .filter((part) => !namesWhatIsHidden(container, view, part))
    .join('&');
  const entity = controller.newRecord().$entity;
  const pathOf = (role: string) => {
    const column = findColumn(entity, role);
    return column && container.internals.reader.clearance.mayRead(entity, column) ? formatPath(column.name) : undefined;
  };
  const mayMove =
    !entity.tree?.isMeant && isOn(attributes.reorder, true) && container.guard.allows(view, 'move', 'some');
  const marker = trashColumnOf(entity);
  const state =
    view.tasks.find('trash') && isOn(attributes.trash, true) ? pathOf(marker?.name ?? 'enabled') : undefined;
  return {
    fields: (await fieldsOf(controller, '', layout)).fields,
    density: densities.find((each) => each === attributes.density) ?? 'normal',
    hasForm: view.form('edit') !== undefined,
    editable: isOn(attributes.editable, true) ? await editableFields(controller) : [],
    orderedBy: mayMove ? pathOf('ordering') : undefined,
    trash:
      state === undefined
        ? undefined
        : {
            path: state,
            value: TRASHED,
            live: marker && liveValuesOf(marker),
            toolbar: new view.toolbar(container, view).trashButtons(),
          },
    mayShare: mayShare(container, view),
    ...(opensWith && { opensWith }),
  };
}
