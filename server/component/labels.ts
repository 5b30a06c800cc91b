import type { Diagnostics } from '../config/diagnostics.ts';
import type { ModelSettings } from '../config/fof-settings.ts';
import type { Column } from '../database/schema.ts';
import { humanise, singularOf, suggest, wordsOf } from '../common/naming.ts';
import { areUnique, findColumn, relationOfColumn, type Entity, type TextTemplate, type Tree } from '../orm/entity.ts';
import { formatPath, parseTemplate } from '../orm/paths.ts';

const plain = (name: string) => wordsOf(name).join('').toLowerCase();
const pathTo = ({ name }: { name: string }) => ({ path: formatPath(name) });

/** What a person would call a record of this table. */
function guessLabel(entity: Entity): TextTemplate {
  const texts = [...entity.columns.values()].filter(
    (column) => column.type.kind === 'text' && !entity.secrets.has(column.name) && !relationOfColumn(entity, column),
  );
  const named = (...names: string[]) =>
    names.map((name) => texts.find((column) => plain(column.name) === name)).find(Boolean);
  const noun = plain(singularOf(entity.name.split('.').at(-1) ?? ''));
  const name = named('name', 'fullname', 'displayname', `${noun}name`);
  const [first, last] = [named('firstname', 'givenname', 'forename'), named('lastname', 'surname', 'familyname')];
  const title = findColumn(entity, 'title');
  // Beside a person's names, a title is what they do.
  if (first && last && !name && !entity.aliases.has('title')) return [pathTo(first), ' ', pathTo(last)];
  const best =
    (entity.aliases.has('title') && title) ||
    (name ??
      named(
        'title',
        `${noun}title`,
        'label',
        'subject',
        'headline',
        'caption',
        'username',
        'login',
        noun,
        'email',
        'code',
        'sku',
        'slug',
      ) ??
      texts.find((column) => /(name|title)$/.test(plain(column.name))) ??
      texts.find((column) => areUnique(entity, [column])) ??
      texts.find((column) => !column.nullable || entity.columns.size <= 4));
  if (best) return [pathTo(best)];
  const parts = entity.key.map((column) => relationOfColumn(entity, column) ?? column);
  if (parts.length > 1)
    return parts.flatMap((part, index) => [
      ...(index > 0 ? [' – '] : []),
      'target' in part ? { path: `${formatPath(part.name)}.$label` } : pathTo(part),
    ]);
  const [only = [...entity.columns.values()].find(({ name: each }) => !entity.secrets.has(each))] = entity.key;
  return only
    ? [...(entity.key.length > 0 ? [`${humanise(singularOf(entity.name))} `] : []), pathTo(only)]
    : [{ path: '$id' }];
}

/** The option `label` is a path, or text with `{paths}` in it. */
export function labelOf(entity: Entity, { options }: ModelSettings): TextTemplate {
  const written = options.get('label')?.text;
  return written ? (parseTemplate(written) ?? [{ path: written }]) : guessLabel(entity);
}

/** Nested sets by `lft` and `rgt`; else a key to itself. The option `tree` names that key, or is `0` for no tree. */
export function treeOf(
  entity: Entity,
  { options }: ModelSettings,
  isTreeClass: boolean,
  diagnostics: Diagnostics,
): Tree | undefined {
  const option = options.get('tree');
  const [key, ...more] = entity.key;
  if (!key || more.length > 0 || /^(0|false|no|off)$/i.test(option?.text ?? '')) return undefined;
  const named = option && !/^(1|true|yes|on)$/i.test(option.text) ? option.text : undefined;
  if (named && !findColumn(entity, named))
    diagnostics.error(
      option?.at,
      `${entity.table.name} has no column "${named}".${suggest(named, entity.columns.keys())}`,
    );
  const toItself = [...entity.columns.values()].filter((column) => {
    const relation = relationOfColumn(entity, column);
    return relation?.target === entity && relation.to[0] === key;
  });
  const isParentName = ({ name }: Column) => /^parent(id|key|code)?$/.test(plain(name));
  const byName = findColumn(entity, named ?? 'parent_id') ?? toItself.find(isParentName);
  const pointsElsewhere = byName && relationOfColumn(entity, byName) && !toItself.includes(byName);
  const conventional =
    byName && !pointsElsewhere && byName !== key && byName.type.kind === key.type.kind ? byName : undefined;
  const [left, right] = [findColumn(entity, 'lft'), findColumn(entity, 'rgt')];
  if (left?.type.kind === 'integer' && right?.type.kind === 'integer')
    return { kind: 'nested', key, left, right, parent: conventional, isMeant: true, keepsChildren: false };

  const parent = conventional ?? (toItself.length === 1 ? toItself[0] : undefined);
  const isAsked = option !== undefined || isTreeClass;
  const cascades = entity.table.foreignKeys.some(
    ({ columns, onDelete }) => columns[0] === parent?.name && onDelete === 'cascade',
  );
  // With no foreign key, a column's name alone is too little to reshape a stranger's table by.
  const isMeant =
    isAsked || (conventional !== undefined && (toItself.includes(conventional) || entity.component !== 'com_db'));
  return parent && { kind: 'parent', key, parent, isMeant, keepsChildren: !isAsked && !cascades };
}
