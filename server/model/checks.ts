import { ValidationError } from '../common/errors.ts';
import type { Column } from '../database/schema.ts';
import { name, sql } from '../database/sql.ts';
import { Rows } from '../history/rows.ts';
import { findColumn } from '../orm/entity.ts';
import { defaultOf } from './attributes.ts';
import type { DataModel } from './data-model.ts';
import { fofStampsOf, isFilledIn } from './filling.ts';
import { isRequired } from './storing.ts';

const ligatures: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ł: 'l',
  þ: 'th',
  ı: 'i',
};

/** Latin letters lose their accents; other scripts are kept, since dropping them would leave nothing. */
export function slugOf(title: string): string {
  return title
    .toLowerCase()
    .normalize('NFKD')
    .replace(/(?<=\p{Script=Latin})\p{M}+/gu, '')
    .normalize('NFC')
    .replace(/[ßæœøđðłþı]/g, (letter) => ligatures[letter] ?? letter)
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '');
}

/** The slug, with a number added if another row has it. */
export async function freeSlug(model: DataModel, slug: string): Promise<string> {
  const column = findColumn(model.$entity, 'slug');
  const { journal, reader } = model.container.internals;
  const rows = new Rows(reader.database, model.$entity);
  await journal.running?.flush();
  for (let number = 1; ; number += 1) {
    const ending = number === 1 ? '' : `-${number}`;
    const candidate =
      Array.from(slug)
        .slice(0, (column?.type.length ?? Infinity) - ending.length)
        .join('') + ending;
    if (!column || (await rows.read([sql`${name(column.name)} = ${candidate}`], { limit: 1 })).length === 0)
      return candidate;
  }
}

async function fillSlug(model: DataModel): Promise<void> {
  const [slug, title] = ['slug', 'title'].map((each) => findColumn(model.$entity, each));
  if (slug?.type.kind !== 'text' || !title || model.getFieldValue(slug.name)) return;
  const changes = model.$attributes.changes();
  const text = model.getFieldValue(title.name);
  const isTouched = !model.exists() || changes.has(slug) || changes.has(title);
  if (isTouched && typeof text === 'string' && slugOf(text))
    model.setFieldValue(slug.name, await freeSlug(model, slugOf(text)));
}

/** The checks that `autoChecks` switches: a slug from the title, and a value in every NOT NULL column. */
export async function runAutoChecks(model: DataModel): Promise<void> {
  if (model.hasField('slug') && model.hasField('title')) await fillSlug(model);
  const { $entity: entity, $attributes: attributes, $definition } = model;
  const { fieldsSkipChecks, lax } = $definition.options;
  const { dialect } = model.container.internals.reader.database;
  const ownColumns = entity.tree?.kind === 'nested' ? [entity.tree.left.name, entity.tree.right.name] : [];
  const exempt = [
    ...fofStampsOf(entity),
    ...['ordering', ...ownColumns, ...fieldsSkipChecks].map((each) => findColumn(entity, each)),
  ];
  const changes = attributes.changes();
  // A copy gets a secret that nobody knows.
  const comesByItself = (column: Column) =>
    isFilledIn(entity, column) || (attributes.row !== undefined && entity.secrets.has(column.name));
  const missing: string[] = [];
  for (const column of entity.columns.values()) {
    if (column.nullable || exempt.includes(column) || (!model.exists() && comesByItself(column))) continue;
    const isCleared = changes.get(column) === null && column.type.kind !== 'json';
    const isLeftOut = !model.exists() && !changes.has(column) && !attributes.row?.has(column.name);
    if (isCleared && !model.exists() && column.hasDefault) attributes.unset(column);
    else if (isCleared && defaultOf(dialect, column) !== undefined) attributes.set(column, defaultOf(dialect, column));
    else if (!lax && (isCleared || (isLeftOut && isRequired(column)))) missing.push(column.name);
  }
  if (missing.length > 0)
    throw new ValidationError(Object.fromEntries(missing.map((each) => [each, 'This field is required.'])));
}
