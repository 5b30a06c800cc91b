import type { FieldSchema, FieldUi } from '../../shared/metadata.ts';
import { textOf } from '../../shared/values.ts';
import type { Column } from '../database/schema.ts';
import { BadRequestError } from '../common/errors.ts';
import { controlOfColumn } from '../forms/column-controls.ts';
import type { EditForm } from '../forms/edit-form.ts';
import { humanise, quoted, suggest } from '../common/naming.ts';
import { columnOfKey, keyOfColumn } from '../orm/directives/select.ts';
import { relationOfColumn, type Entity, type Relation } from '../orm/entity.ts';
import type { HeadingScore } from '../sheets/sheet.ts';

/** What a file's column can fill: a field of the edit form, or a part of the key. */
export interface ImportField {
  name: string;
  label: string;
  schema: FieldSchema;
  ui: FieldUi;
  column?: Column;
  /** Its cells name records of this relation. */
  relation?: Relation;
  /** It is the whole key, so a column headed `$id` holds its values. */
  isId: boolean;
}

export interface ImportColumn {
  index: number;
  heading: string;
  field?: ImportField;
}

export type MappedColumn = Required<ImportColumn>;

export function importFields(entity: Entity, forms: EditForm[]): ImportField[] {
  const keys = entity.key.map((column) => ({ name: keyOfColumn(column.name), ...controlOfColumn(column) }));
  const offered = forms.flatMap(({ schema, uiSchema }) =>
    Object.entries(schema.properties).map(([name, field]) => ({
      name,
      schema: field,
      ui: uiSchema.fields[name] ?? {},
    })),
  );
  const byName = new Map([...keys, ...offered].map((field) => [field.name, field]));
  return [...byName.values()].map(({ name, schema, ui }) => {
    const column = entity.columns.get(columnOfKey(name));
    const relation = column ? relationOfColumn(entity, column) : entity.relations.get(name);
    return {
      name,
      label: schema.title ?? humanise(name),
      schema,
      ui,
      column,
      relation: ui.source && relation,
      isId: entity.key.length === 1 && entity.key[0] === column,
    };
  });
}

/** Letter case, spaces, punctuation and the ending of our own reference paths make no difference. */
export const plainName = (heading: string): string =>
  heading
    .replace(/\.\$(ref|label)$/, '')
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{M}$]/gu, '');

export class ColumnMapper {
  readonly #fields: ImportField[];
  readonly #chosen: Map<string, string | null>;

  constructor(fields: ImportField[], mapping: Record<string, string | null> = {}) {
    this.#fields = fields;
    this.#chosen = new Map(Object.entries(mapping));
    for (const name of this.#chosen.values()) if (name !== null) this.named(name);
  }

  readonly score: HeadingScore = (cells) => {
    const headings = cells.map((cell) => textOf(cell).trim());
    return new Set(headings.flatMap((each) => (this.#chosen.has(each) ? each : (this.#guess(each)?.name ?? [])))).size;
  };

  named(name: string): ImportField {
    const field = this.#fields.find((each) => each.name === name);
    if (field) return field;
    const names = this.#fields.map((each) => each.name);
    throw new BadRequestError(`The form has no field ${quoted(name)}.${suggest(name, names)}`);
  }

  /** A field goes to the column that it was chosen for, else to the one with its very name, else to the first that fits. */
  map(headings: string[]): ImportColumn[] {
    const stray = [...this.#chosen.keys()].find((heading) => !headings.includes(heading));
    if (stray !== undefined)
      throw new BadRequestError(`The file has no column ${quoted(stray)}.${suggest(stray, headings)}`);
    const columns = headings.map((heading, index): ImportColumn => ({ heading, index }));
    const finders = [
      (heading: string) => this.#fields.find(({ name }) => name === this.#chosen.get(heading)),
      (heading: string) => this.#fields.find(({ name }) => name === heading && !this.#chosen.has(heading)),
      (heading: string) => (this.#chosen.has(heading) ? undefined : this.#guess(heading)),
    ];
    for (const find of finders) {
      for (const column of columns.filter(({ field }) => !field)) {
        const field = find(column.heading);
        const rival = field && columns.find((other) => other.field === field);
        if (!rival) column.field = field;
        else if (find === finders[0] || rival.heading === column.heading)
          throw new BadRequestError(
            `Both ${quoted(rival.heading)} and ${quoted(column.heading)} are for ${field.label}.`,
          );
      }
    }
    return columns;
  }

  #guess(heading: string): ImportField | undefined {
    if (heading === '$id') return this.#fields.find(({ isId }) => isId);
    const wanted = plainName(heading);
    const by = (nameOf: (field: ImportField) => string | undefined) =>
      this.#fields.find((field) => wanted !== '' && plainName(nameOf(field) ?? '') === wanted);
    return by(({ name }) => name) ?? by(({ label }) => label) ?? by(({ relation }) => relation?.name);
  }
}
