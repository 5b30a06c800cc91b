import type { FieldSchema, FieldUi } from '../../shared/metadata.ts';
import type { FormSchemas } from './formFields.ts';

export type FieldDefinition = FieldSchema & { required?: boolean; ui?: FieldUi };

/** The schemas of a built-in form, so that it is drawn and checked as a view's form is. */
export function defineForm(fields: Record<string, FieldDefinition>): FormSchemas {
  const entries = Object.entries(fields);
  return {
    schema: {
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      type: 'object',
      properties: Object.fromEntries(
        entries.map(([name, { required: _required, ui: _ui, ...schema }]) => [name, schema]),
      ),
      required: entries.filter(([, { required }]) => required).map(([name]) => name),
      additionalProperties: false,
    },
    uiSchema: { sections: [], fields: Object.fromEntries(entries.map(([name, { ui = {} }]) => [name, ui])) },
  };
}

export function requiredText(title: string): FieldDefinition {
  return { title, type: 'string', minLength: 1, required: true };
}
