import type { FieldSchema, FieldUi, ToolbarButton } from '../../shared/metadata.ts';
import { humanise } from '../common/naming.ts';
import { emptySchema } from '../forms/edit-form.ts';

export interface TaskResult {
  /** The number of records, by default. */
  affected?: number;
  created?: string[];
  message?: string;
}

export interface TaskOptions {
  /** The text of its button. */
  label?: string;
  /** A rule text, as in `<acl>`, for where the XML gives none. `core.edit` by default. */
  rule?: string;
  /** Whether it works on chosen records. It does by default. */
  selection?: boolean;
  /** A question to ask first. */
  confirm?: string;
  /** What to ask for in a dialog, as JSON Schema properties. */
  params?: Record<string, FieldSchema & { required?: boolean; ui?: FieldUi }>;
}

/** What the rules need to know of a task. */
export interface TaskRules extends TaskOptions {
  /** The columns that it sets, by name or role. The user must be allowed to write them. */
  writes?: string[];
}

/** A task's parameters as the form that asks for them. */
export function paramsFormOf({ params }: TaskOptions): ToolbarButton['params'] {
  if (!params) return undefined;
  const entries = Object.entries(params);
  const properties = entries.map(([name, { required: _required, ui: _ui, ...schema }]) => [
    name,
    { title: humanise(name), ...schema },
  ]);
  return {
    schema: {
      ...emptySchema(),
      properties: Object.fromEntries(properties),
      required: entries.filter(([, each]) => each.required).map(([name]) => name),
    },
    uiSchema: {
      sections: [{ name: 'params', fields: Object.keys(params) }],
      fields: Object.fromEntries(entries.map(([name, { ui = {} }]) => [name, ui])),
    },
  };
}
