import { uniqueBy } from '../common/lists.ts';
import { humanise, singularOf, squashed } from '../common/naming.ts';
import { isDated, type Column } from '../database/schema.ts';
import {
  areUnique,
  findColumn,
  meaningOf,
  polymorphsOf,
  relationOfColumn,
  type Entity,
  type TextTemplate,
} from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';
import { snakeOf } from './names.ts';

const pathTo = ({ name }: { name: string }) => ({ path: formatPath(name) });
const labelPathOf = ({ name }: { name: string }) => `${formatPath(name)}.$label`;

const MOST_IDENTIFIERS = 6;
const handles = /(^|_)(user_?name|login|e_?mail(_address)?|nick_?name|handle)$/;
const codes = /(^|_)(name|title|code|sku|slug|number|no|reference|phone|domain|isbn|barcode)$/;

/** Those that a person could read as a name. */
function textsOf(entity: Entity): Column[] {
  return [...entity.columns.values()].filter(
    (column) =>
      column.type.kind === 'text' &&
      !entity.secrets.has(column.name) &&
      !entity.masks.some((mask) => mask.column === column) &&
      !relationOfColumn(entity, column) &&
      polymorphsOf(entity, column).length === 0,
  );
}

/** The best first. */
function namesOf(entity: Entity): TextTemplate[] {
  const texts = textsOf(entity);
  const noun = squashed(singularOf(entity.title ?? entity.name.split('.').at(-1) ?? ''));
  const all = (...names: string[]) =>
    [...names, ...names.map((name) => noun + name)].flatMap((name) =>
      texts.filter((column) => squashed(column.name) === name),
    );
  const names = all('name', 'fullname', 'displayname');
  const [[first], [last]] = [
    all('firstname', 'givenname', 'forename', 'namefirst'),
    all('lastname', 'surname', 'familyname', 'namelast'),
  ];
  const title = entity.aliases.has('title') ? findColumn(entity, 'title') : undefined;
  const plain = (columns: Column[]) => columns.map((column) => [pathTo(column)]);
  // Beside a person's names, a title is what they do.
  const titles = first && last ? [] : all('title', 'label', 'subject', 'headline', 'caption');
  const byName = [
    ...plain([...(title ? [title] : []), ...names]),
    ...(first && last ? [[pathTo(first), ' ', pathTo(last)]] : []),
    ...plain([...titles, ...all('username', 'login', '', 'email', 'code', 'sku', 'slug')]),
  ];
  if (byName.length > 0) return uniqueBy(byName, (template) => JSON.stringify(template));

  const telling = texts.filter((column) => {
    const { values, generate, states, isBookkeeping } = meaningOf(entity, column);
    return (
      !values?.repeat &&
      !values?.areAbsent &&
      !generate &&
      !states &&
      !isBookkeeping &&
      !/(^|_)(type|u?u?id|status|ip|agent)$/.test(snakeOf(column.name))
    );
  });
  const key = entity.masks.find((mask) => mask.key)?.key;
  const best =
    key ??
    telling.find((column) => /(name|title)$/.test(squashed(column.name))) ??
    telling.find(
      (column) =>
        squashed(column.name).startsWith(noun) &&
        !entity.key.includes(column) &&
        !meaningOf(entity, column).values?.areLong &&
        /(desc|description)$/.test(squashed(column.name)),
    ) ??
    telling.find((column) => areUnique(entity, [column])) ??
    telling.find((column) => !column.nullable || entity.columns.size <= 4);
  return plain(best ? [best] : []);
}

function titleByKey(entity: Entity): TextTemplate {
  const parts = entity.key.map((column) => relationOfColumn(entity, column) ?? column);
  if (parts.length > 1)
    return parts.flatMap((part, index) => [
      ...(index > 0 ? [' – '] : []),
      'target' in part ? { path: labelPathOf(part) } : pathTo(part),
    ]);
  const [only = [...entity.columns.values()].find(({ name: each }) => !entity.secrets.has(each))] = entity.key;
  const noun = humanise(singularOf(entity.title ?? entity.name));
  return only ? [...(entity.key.length > 0 ? [`${noun} `] : []), pathTo(only)] : [{ path: '$id' }];
}

/** The date that a record is about, such as an order's, or else the day it was made. */
export function mainDateOf(entity: Entity): Column | undefined {
  const noun = squashed(singularOf(entity.title ?? entity.name));
  const dates = [...entity.columns.values()].filter(
    (column) => isDated(column.type) && !meaningOf(entity, column).values?.areAbsent,
  );
  const isOwn = ({ name }: Column) =>
    [`${noun}date`, `${noun}time`, 'date'].includes(squashed(name)) ||
    (squashed(name).startsWith(noun.slice(0, 5)) && /ed_(on|at)$/.test(snakeOf(name)));
  return dates.find(isOwn) ?? dates.find((column) => meaningOf(entity, column).stamp?.on === 'created');
}

const pathsIn = (template: TextTemplate) =>
  template.flatMap((piece) => (typeof piece === 'string' ? [] : [piece.path]));

/** What a person would call a record, how they would tell two apart, and what they would type to find one. */
export function inferTitles(
  entity: Entity,
  written: TextTemplate | undefined,
): Pick<Entity, 'label' | 'otherLabels' | 'details' | 'identifiers'> {
  const isAbsent = (path: string) => entity.meanings.get(path)?.values?.areAbsent === true;
  const names = namesOf(entity).toSorted(
    (one, other) => Number(pathsIn(one).every(isAbsent)) - Number(pathsIn(other).every(isAbsent)),
  );
  const label = written ?? names[0] ?? titleByKey(entity);
  const inLabel = pathsIn(label);
  const mayBeEmpty = inLabel.every((path) => {
    const column = entity.columns.get(path);
    return (
      column !== undefined &&
      (column.nullable || column.defaultText === '' || entity.meanings.get(path)?.emptyText === 'usual')
    );
  });
  const otherLabels = mayBeEmpty ? names.filter((each) => pathsIn(each).join() !== inLabel.join()).slice(0, 3) : [];

  const texts = textsOf(entity).filter(
    (column) => !inLabel.includes(formatPath(column.name)) && !meaningOf(entity, column).values?.areAbsent,
  );
  const fitting = (pattern: RegExp) => texts.filter(({ name }) => pattern.test(snakeOf(name)));
  const own = [
    ...fitting(handles),
    ...fitting(codes),
    ...texts.filter((column) => areUnique(entity, [column]) && !meaningOf(entity, column).generate),
  ];
  const parents = [...entity.columns.values()]
    .flatMap((column) => (meaningOf(entity, column).values?.areAbsent ? [] : (relationOfColumn(entity, column) ?? [])))
    .filter((relation) => relation.target !== entity && !inLabel.includes(labelPathOf(relation)))
    .map(labelPathOf);
  const [date, hasName] = [mainDateOf(entity), names.length > 0 || written !== undefined];
  const byHandle = fitting(handles)
    .slice(0, 2)
    .map((column) => formatPath(column.name));
  const context = [...parents.slice(0, hasName ? 1 : 2), ...(date ? [formatPath(date.name)] : [])];
  return {
    label,
    otherLabels,
    details:
      byHandle.length > 0
        ? byHandle
        : context.length > 0
          ? context
          : own.slice(0, 1).map((column) => formatPath(column.name)),
    identifiers: [
      ...new Set([
        ...otherLabels.flatMap(pathsIn),
        ...own.map((column) => formatPath(column.name)),
        ...(hasName ? [] : parents.slice(0, 2)),
      ]),
    ].slice(0, MOST_IDENTIFIERS),
  };
}
