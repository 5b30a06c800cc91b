import type { Diagnostic } from './diagnostics.ts';
import type { RecordSchema, UiSchema } from './metadata.ts';
import type { JsonObject } from './values.ts';

/** A component's Options screen. It is drawn and checked like an edit form. */
export interface OptionsReply {
  title: string;
  schema: RecordSchema;
  uiSchema: UiSchema;
  values: JsonObject;
}

export interface InstalledComponent {
  name: string;
  title: string;
  version?: string;
  author?: string;
  description?: string;
  /** Its views, and whether each has a table. */
  views: { name: string; title: string; table?: string }[];
  needs: string[];
  neededBy: string[];
  extras: { kind: 'widget' | 'plugin'; name: string; enabled: boolean }[];
  hasOptions: boolean;
  /** Files are named from the site's folder. */
  diagnostics: Diagnostic[];
}

export interface ComponentsReply {
  components: InstalledComponent[];
}
