// Which form a view has for each screen: a file or a scaffold, under the merging forms, under what its columns say.
import { remembered } from '../common/lists.ts';
import type { ViewSettings } from '../config/fof-settings.ts';
import type { XmlElement } from '../config/xml.ts';
import type { FormLayers, ViewDefinition } from '../controller/controller.ts';
import { withColumnFields } from '../forms/column-fields.ts';
import { layOverForm } from '../forms/form-merge.ts';
import { scaffolds, type FormKind } from '../forms/scaffold.ts';
import type { ModelDefinition } from '../model/definition.ts';
import type { DiscoveredView } from './discovery.ts';
import { defaultLayouts, kindOfForm } from './templates.ts';

const kinds: FormKind[] = ['browse', 'edit', 'read'];

export function viewFormsOf(
  { forms, merging, diagnostics }: DiscoveredView,
  { options }: ViewSettings,
  { entity, behaviours }: ModelDefinition,
  mayScaffoldEdits: boolean,
): Pick<ViewDefinition, 'form' | '$formLayers' | 'layouts'> {
  const laid = (layers: FormLayers | undefined) =>
    layers?.over.reduce((below, changes) => layOverForm(below, changes, diagnostics), layers.base);

  function inFile(kind: FormKind, layout = ''): FormLayers | undefined {
    const base = forms.get(layout);
    // Were a list's fields taken for an edit form's, they could be written.
    const fits = base && (kindOfForm(base) === kind || (kind === 'read' && kindOfForm(base) === 'edit'));
    return fits ? { base, over: merging.get(layout) ?? [] } : undefined;
  }

  function usualLayers(kind: FormKind): FormLayers | undefined {
    const [own, chosen] = [defaultLayouts[kind], options.get('layout')?.text];
    const extras = behaviours.flatMap(({ extraFields }) => extraFields ?? []);
    const base =
      (chosen === own ? undefined : laid(inFile(kind, chosen))) ??
      inFile(kind, own)?.base ??
      (kind === 'read' ? laid(inFile('edit', defaultLayouts.edit)) : undefined) ??
      (entity && (kind !== 'edit' || mayScaffoldEdits) ? scaffolds[kind](entity, extras) : undefined);
    return base && { base, over: merging.get(own) ?? [] };
  }

  const known = new Map<string, { form: XmlElement | undefined }>();
  function form(kind: FormKind, layout = defaultLayouts[kind]): XmlElement | undefined {
    const isUsual = layout === defaultLayouts[kind];
    if (!isUsual && !forms.has(layout)) return undefined;
    return remembered(known, `${kind} ${layout}`, () => {
      const whole = laid(isUsual ? usualLayers(kind) : inFile(kind, layout));
      return { form: whole && entity ? withColumnFields(entity, whole, kind) : whole };
    }).form;
  }

  const layouts = [...forms].map(([layout, each]) => ({ layout, kind: kindOfForm(each) }));
  for (const [layout, [first]] of [...merging].filter(([name]) => !forms.has(name))) {
    const kind = kinds.find((each) => defaultLayouts[each] === layout);
    if (kind) layouts.push({ layout, kind });
    else diagnostics.error(first?.at, `There is no form with the layout "${layout}" for this one to merge with.`);
  }
  return { form, layouts, $formLayers: usualLayers };
}
