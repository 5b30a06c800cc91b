import type { UiSchema } from '../../shared/metadata.ts';
import { childrenOf, isOn, type XmlElement } from '../config/xml.ts';
import { groupBy } from '../common/lists.ts';
import { humanise } from '../common/naming.ts';
import type { FormContext } from './form-context.ts';
import { Wording } from './wording.ts';

export interface Fieldset {
  name: string;
  attributes: XmlElement['attributes'];
  fields: XmlElement[];
  at: XmlElement['at'];
}

type Section = UiSchema['sections'][number];

const setsWithin = (parent: XmlElement): XmlElement[] =>
  parent.children.flatMap((child) =>
    child.name === 'fieldset' ? [child] : child.name === 'fields' ? [child, ...setsWithin(child)] : [],
  );

/** Fieldsets that share a name act as one. The fields outside any come first, under the empty name. */
export function setsByName(root: XmlElement): Map<string, XmlElement[]> {
  const all = [root, ...setsWithin(root)];
  return groupBy(all, (set) => (set.name === 'fieldset' ? (set.attributes.name ?? `fieldset${all.indexOf(set)}`) : ''));
}

export function fieldsetsOf(root: XmlElement): Fieldset[] {
  return [...setsByName(root)].map(([name, sets]) => ({
    name,
    attributes: name === '' ? {} : Object.assign({}, ...sets.toReversed().map((set) => set.attributes)),
    fields: sets.flatMap((set) => childrenOf(set, 'field')),
    at: sets[0]?.at,
  }));
}

const hasClass = ({ attributes }: Fieldset, name: string) => (attributes.class ?? '').split(/\s+/).includes(name);

/** In config.xml every fieldset is a tab; in a form, those that say so. */
const isTab = (root: XmlElement, set: Fieldset) =>
  set.name !== '' && (root.name === 'config' || (isOn(root.attributes.tabbed) && hasClass(set, 'tab-pane')));

const titleOf = (wording: Wording, set: Fieldset) => wording.optional(set.attributes.label) ?? humanise(set.name);

/** How a fieldset is drawn. `tab` and `width` say outright what FOF's forms say by their classes. */
export function sectionOf(
  wording: Wording,
  root: XmlElement,
  sets: Fieldset[],
  set: Fieldset,
): Omit<Section, 'fields'> {
  const { label, description, innertab, width, folded } = set.attributes;
  const pane = isTab(root, set) ? set : sets.find((each) => isTab(root, each) && each.name === innertab);
  const tab = set.attributes.tab === undefined ? pane && titleOf(wording, pane) : wording.optional(set.attributes.tab);
  return {
    name: set.name,
    label: pane === set && set.attributes.tab === undefined ? undefined : wording.optional(label),
    description: wording.optional(description),
    ...((width === undefined ? hasClass(set, 'span6') : width === 'half') && { half: true }),
    ...(isOn(folded) && { folded: true }),
    ...(tab && { tab }),
  };
}

/** Where each fieldset's fields are drawn. */
export function layOut(
  { wording, diagnostics }: FormContext,
  root: XmlElement,
  fieldsOf: Map<Fieldset, string[]>,
): Pick<UiSchema, 'sections' | 'activeTab'> {
  const sets = [...fieldsOf.keys()];
  const sections = [...fieldsOf].flatMap(([set, fields]): Section[] => {
    const { source } = set.attributes;
    if (source)
      diagnostics.warn(
        set.at,
        `The PHP template ${source} is left out. Add a <field> for each column that it edits; the others keep their values.`,
      );
    return fields.length === 0 ? [] : [{ ...sectionOf(wording, root, sets, set), fields }];
  });
  const active = sets.find((set) => isTab(root, set) && hasClass(set, 'active'));
  return { sections, ...(active && { activeTab: titleOf(wording, active) }) };
}
