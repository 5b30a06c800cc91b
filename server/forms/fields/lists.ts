import { textOf, type Choice, colorNames } from '../../../shared/values.ts';
import { pluralOf, wordsOf, suggest } from '../../common/naming.ts';
import { childrenOf, isOn, type XmlElement } from '../../config/xml.ts';
import { findColumn } from '../../orm/entity.ts';
import type { FieldType, FieldUse } from '../form-context.ts';

function writtenOptions(use: FieldUse, parent: XmlElement, group?: string): Choice[] {
  const { wording } = use.form;
  return parent.children.flatMap((child) => {
    const { value = child.text, label, disabled, color } = child.attributes;
    if (child.name === 'group') return writtenOptions(use, child, label && wording.text(label));
    if (child.name !== 'option' || isOn(disabled)) return [];
    const text = child.text ? wording.text(child.text) : value;
    const known = colorNames.find((name) => name === color);
    if (color && !known)
      use.form.diagnostics.warn(child.at, `There is no colour "${color}".${suggest(color, colorNames)}`);
    return [{ value, label: group ? `${group}: ${text}` : text, ...(known && { color: known }) }];
  });
}

/** `source`, or FOF's `source_method`, names a registered option source. */
async function sourcedOptions(use: FieldUse): Promise<Choice[]> {
  const { source, source_class: owner, source_method: method } = use.attributes;
  const name = method ?? source;
  if (!name) return [];
  const { optionSources } = use.form.types;
  // A method such as getCountriesForHeader says in its words which of the common sources it is.
  const words = wordsOf(name);
  const likely = [...words, ...words.slice(1).map((word, index) => `${words[index]}${word}`)].map(pluralOf);
  const found = [`${owner?.split('\\').at(-1)}_${name}`, name, ...likely]
    .map((each) => optionSources.find(each))
    .find(Boolean);
  if (found) return found(use);
  use.form.diagnostics.warn(
    use.element.at,
    `There is no option source "${name}". Add one in OptionSource/${name}.ts; until then this is a plain field.`,
  );
  return [];
}

/** The `<option>` children, then those of the source, in the order that `order` asks for. */
export async function listedOptions(use: FieldUse): Promise<Choice[]> {
  const { order, order_dir: direction = 'asc', source_method: method } = use.attributes;
  const sourced = await sourcedOptions(use);
  // Half a list would refuse values that the missing half allows.
  if (method && sourced.length === 0) return [];
  const options = [...writtenOptions(use, use.element), ...sourced];
  if (order !== 'name' && order !== 'value') return options;
  const keyOf = ({ label, value }: Choice) => (order === 'name' ? label : textOf(value));
  const sign = direction.toLowerCase() === 'desc' ? -1 : 1;
  return options.toSorted((one, other) => sign * keyOf(one).localeCompare(keyOf(other), 'en', { numeric: true }));
}

export function stateOptions({ attributes, column, element, form }: FieldUse, showsAll: boolean): Choice[] {
  const { archivedValue } = form.model.$definition.options;
  const archived = [archivedValue, ...(showsAll ? [2, -1] : [])].map((value) => ({ value, label: 'JARCHIVED' }));
  const isShown = (flag: string) => isOn(attributes[`show_${flag}`], true) || showsAll;
  const states = [
    ...(isShown('published') ? [{ value: 1, label: 'JPUBLISHED' }] : []),
    ...(isShown('unpublished') ? [{ value: 0, label: 'JUNPUBLISHED' }] : []),
    ...(isShown('archived') ? archived : []),
    ...(isShown('trash') ? [{ value: -2, label: 'JTRASHED' }] : []),
  ];
  const own =
    column && childrenOf(element, 'option').length > 0
      ? writtenOptions({ attributes, element, form, path: '', isOwn: true }, element)
      : [];
  return own.length > 0 && !showsAll
    ? own
    : [...own, ...states.map(({ value, label }) => ({ value, label: form.wording.text(label) }))];
}

const published: FieldType = {
  options: (use) => stateOptions(use, false),
  cell(use, base) {
    const { form, column, attributes } = use;
    const isState = use.isOwn && column === findColumn(form.gate.root.entity, 'enabled');
    const toggle = { publish: `${attributes.prefix ?? ''}publish`, unpublish: `${attributes.prefix ?? ''}unpublish` };
    const isLive =
      (isState || attributes.prefix !== undefined) && Object.values(toggle).every((task) => form.mayRun(task));
    return { ...base, type: 'state', options: stateOptions(use, true), ...(isLive && { toggle }) };
  },
};

const yesOrNo: FieldType = {
  options: ({ column, attributes, form: { wording } }) =>
    column?.type.kind === 'boolean'
      ? []
      : [
          { value: attributes.value ?? 1, label: wording.text('JYES') },
          { value: 0, label: wording.text('JNO') },
        ],
};

const list: FieldType = { options: listedOptions };

const radio: FieldType = {
  options: listedOptions,
  control: (_use, base) => (base.ui.widget === 'list' ? { ...base, ui: { ...base.ui, widget: 'radio' } } : base),
};

export const listFieldTypes: Record<string, FieldType> = {
  GenericList: list,
  List: list,
  Radio: radio,
  Checkboxes: list,
  GroupedList: list,
  Published: published,
  Actions: published,
  Boolean: yesOrNo,
  BooleanToggle: yesOrNo,
  Checkbox: yesOrNo,
};
