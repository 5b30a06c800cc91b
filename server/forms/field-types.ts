import type { Choice } from '../../shared/values.ts';
import { isNearly, suggest } from '../common/naming.ts';
import type { Registry } from '../common/registry.ts';
import { isOn, type XmlElement } from '../config/xml.ts';
import { typedChoices } from './column-controls.ts';
import type { FieldType, FieldUse, FormContext, FormPart } from './form-context.ts';

const scriptAttributes = ['onchange', 'onclick', 'format_source_method', 'source_file', 'parse_value'];

/** Several values in one text column, with commas between them. */
export function isMultiple({ attributes, column }: FieldUse): boolean {
  return column?.type.kind === 'text' && (isOn(attributes.multiple) || attributes.type?.toLowerCase() === 'checkboxes');
}

/** The element's type. One that we do not have is reported, and the column then decides. */
export function typeOf<Type extends object>(
  form: FormContext,
  types: Registry<Type>,
  element: XmlElement,
): Partial<Type> {
  const { type: name } = element.attributes;
  const type = name ? types.find(name) : undefined;
  const kinds: FormPart[] = element.name === 'header' ? ['filter'] : ['cell', 'field'];
  if (name && !type && !kinds.some((kind) => form.partOf(kind, name))) {
    const folder = element.name === 'header' ? 'Header' : 'Field';
    const mend = `Add Form/${folder}/${name}.ts to define it.${suggest(
      name,
      types.names().filter((each) => isNearly(name, each)),
    )}`;
    form.diagnostics.warn(element.at, `There is no ${element.name} type "${name}", so its column decides. ${mend}`);
  }
  const unused = scriptAttributes.find((attribute) => element.attributes[attribute]);
  if (unused) form.diagnostics.note(element.at, `${unused} has no effect: Backdesk runs no PHP and no inline script.`);
  // Whatever a type of the component's own does, a `model` attribute says where its values come from.
  return type ?? (element.attributes.model ? types.find('Model') : undefined) ?? {};
}

/** What draws this element in the browser in place of ours: a `.tsx` file, or what the site has registered for a type that we lack. */
export function partFor(
  form: FormContext,
  kind: 'cell' | 'field',
  { attributes: { type } }: XmlElement,
): { part?: string } {
  const part = type && (form.partOf(kind, type) ?? (form.types.fields.find(type) ? undefined : type));
  return part ? { part } : {};
}

/** A list type's options as the column's own values; nothing if it has none. */
export async function optionsOf(type: FieldType, use: FieldUse): Promise<Choice[] | undefined> {
  const options = typedChoices(use.form.gate.dialect, use.column, (await type.options?.(use)) ?? []);
  return options.length > 0 ? options : undefined;
}
