import type { UiSchema } from '../../shared/metadata.ts';
import { childrenOf, isOn, type XmlElement } from '../config/xml.ts';
import { groupBy } from '../common/lists.ts';
import { humanise } from '../common/naming.ts';
import type { FormContext } from './form-context.ts';

export interface Fieldset {
  name: string;
  attributes: XmlElement['attributes'];
  fields: XmlElement[];
  at: XmlElement['at'];
}

const setsWithin = (parent: XmlElement): XmlElement[] =>
  parent.children.flatMap((child) =>
    child.name === 'fieldset' ? [child] : child.name === 'fields' ? [child, ...setsWithin(child)] : [],
  );

/** Fieldsets that share a name act as one. Fields outside any come first. */
export function fieldsetsOf(root: XmlElement): Fieldset[] {
  const named = groupBy([root, ...setsWithin(root)].entries(), ([index, set]) =>
    set.name === 'fieldset' ? (set.attributes.name ?? `fieldset${index}`) : '',
  );
  return [...named].map(([name, sets]) => ({
    name,
    attributes: name === '' ? {} : Object.assign({}, ...sets.toReversed().map(([, set]) => set.attributes)),
    fields: sets.flatMap(([, set]) => childrenOf(set, 'field')),
    at: sets[0]?.[1].at,
  }));
}

const hasClass = ({ attributes }: Fieldset, name: string) => (attributes.class ?? '').split(/\s+/).includes(name);

/** Where each fieldset's fields are drawn. In config.xml every fieldset is a tab; in a form, those that say so. */
export function layOut(
  form: FormContext,
  root: XmlElement,
  fieldsOf: Map<Fieldset, string[]>,
): Pick<UiSchema, 'sections' | 'activeTab'> {
  const { wording, diagnostics } = form;
  const sets = [...fieldsOf.keys()];
  const isTab = (set: Fieldset) =>
    set.name !== '' && (root.name === 'config' || (isOn(root.attributes.tabbed) && hasClass(set, 'tab-pane')));
  const titleOf = (set: Fieldset) => wording.optional(set.attributes.label) ?? humanise(set.name);
  const sections = [...fieldsOf].flatMap(([set, fields]): UiSchema['sections'] => {
    const { label, description, innertab, source } = set.attributes;
    if (source)
      diagnostics.warn(
        set.at,
        `The PHP template ${source} is left out. Add a <field> for each column that it edits; the others keep their values.`,
      );
    const tab = isTab(set) ? set : sets.find((each) => isTab(each) && each.name === innertab);
    const section = {
      name: set.name,
      label: tab === set ? undefined : wording.optional(label),
      description: wording.optional(description),
      fields,
    };
    return fields.length === 0
      ? []
      : [
          {
            ...section,
            ...(hasClass(set, 'span6') && { half: true }),
            ...(isOn(set.attributes.folded) && { folded: true }),
            ...(tab && { tab: titleOf(tab) }),
          },
        ];
  });
  const active = sets.find((set) => isTab(set) && hasClass(set, 'active'));
  return { sections, ...(active && { activeTab: titleOf(active) }) };
}
