import type { Choice } from '../../shared/replies.ts';
import type { XmlElement } from '../config/xml.ts';
import { suggest } from '../naming.ts';
import type { Registry } from '../registry.ts';
import { typedChoices } from './column-controls.ts';
import type { FieldType, FieldUse, FormContext } from './form-context.ts';

/** The element's type. One that we do not have is reported, and the column then decides. */
export function typeOf<Type extends object>(
  form: FormContext,
  types: Registry<Type>,
  element: XmlElement,
): Partial<Type> {
  const { type: name } = element.attributes;
  const type = name ? types.find(name) : undefined;
  if (name && !type) {
    const folder = element.name === 'header' ? 'Header' : 'Field';
    const mend = `Add Form/${folder}/${name}.ts to define it.${suggest(name, types.names())}`;
    form.diagnostics.warn(element.at, `There is no ${element.name} type "${name}", so its column decides. ${mend}`);
  }
  return type ?? {};
}

/** A list type's options as the column's own values; nothing if it has none. */
export async function optionsOf(type: FieldType, use: FieldUse): Promise<Choice[] | undefined> {
  const options = typedChoices(use.form.gate.dialect, use.column, (await type.options?.(use)) ?? []);
  return options.length > 0 ? options : undefined;
}
