import type { FieldSchema, RelatedList, ViewMeta } from '../../shared/metadata.ts';
import type { Json, JsonObject } from '../../shared/values.ts';
import { typesOf } from './fields/common.tsx';
import { fieldTypeFor } from './fields/registry.ts';
import type { Field } from './fields/types.ts';

export type FormSchemas = Pick<ViewMeta, 'schema' | 'uiSchema'>;

/** The form's fields by name, each starting from the item or, for a new record, from its default. */
export function formFields({ schema: form, uiSchema }: FormSchemas, item: JsonObject | undefined): Map<string, Field> {
  const uis = new Map(Object.entries(uiSchema.fields));
  const children = (uiSchema.children ?? []).map((list): [string, Field] => [list.name, childRowsField(list)]);
  return new Map([
    ...Object.entries(form.properties).map(([name, schema]): [string, Field] => {
      const ui = uis.get(name) ?? {};
      const type = fieldTypeFor(schema, ui);
      const required = form.required.includes(name);
      const initial = schema.default === undefined && required ? type.untouched : schema.default;
      const stored = item?.[name] ?? null;
      const loaded = type.fromItem ? type.fromItem(stored, ui) : stored;
      const label = schema.title ?? name;
      const original = item ? loaded : initial;
      return [name, { name, label, schema, ui, type, required, nullable: allowsNull(schema), original }];
    }),
    ...children,
  ]);
}

/** Its value is what is to be done to the child rows, so it starts empty however many there are. */
function childRowsField(list: RelatedList): Field {
  const type = { Input: () => null, toUpdate: (rows: Json) => rows };
  return {
    name: list.name,
    label: list.label,
    schema: { type: 'array' },
    ui: { widget: 'hidden' },
    type,
    required: false,
    nullable: false,
    original: undefined,
    list,
  };
}

function allowsNull(schema: FieldSchema): boolean {
  if (schema.oneOf) return schema.oneOf.some((option) => option.const === null);
  if (schema.type === undefined) return !(schema.not && typesOf(schema.not).includes('null'));
  return typesOf(schema).includes('null');
}

/** A field of a new record that is filled and emptied again is untouched, and left to the database's default. */
export function isUnchanged({ original }: Field, value: Json | undefined): boolean {
  const text = JSON.stringify(value);
  return text === JSON.stringify(original) || (original === undefined && ['null', '""', '[]'].includes(text));
}

/** Some fields of a form by themselves: without their defaults, and without what they would ask of the others. */
export function onlyFields({ schema, uiSchema }: FormSchemas, names: string[]): FormSchemas {
  const kept = names.filter((name) => Object.hasOwn(schema.properties, name));
  const alone = (name: string) => ({ ...uiSchema.fields[name], showOn: undefined, equals: undefined });
  return {
    schema: {
      ...schema,
      properties: Object.fromEntries(kept.map((name) => [name, { ...schema.properties[name], default: undefined }])),
      required: [],
    },
    uiSchema: { sections: [], fields: Object.fromEntries(kept.map((name) => [name, alone(name)])) },
  };
}
