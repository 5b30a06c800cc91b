import { humanise, singularOf, squashed } from '../common/naming.ts';
import { areUnique, findColumn, relationOfColumn, type Entity, type TextTemplate } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';

const pathTo = ({ name }: { name: string }) => ({ path: formatPath(name) });

/** What a person would call a record of this table. */
export function inferTitle(entity: Entity): TextTemplate {
  const texts = [...entity.columns.values()].filter(
    (column) => column.type.kind === 'text' && !entity.secrets.has(column.name) && !relationOfColumn(entity, column),
  );
  const named = (...names: string[]) =>
    names.map((name) => texts.find((column) => squashed(column.name) === name)).find(Boolean);
  const noun = squashed(singularOf(entity.name.split('.').at(-1) ?? ''));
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
      texts.find((column) => /(name|title)$/.test(squashed(column.name))) ??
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
