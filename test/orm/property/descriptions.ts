// Random descriptions that are valid for a generated table.
import { randomRollup } from './derived.ts';
import { follow, idOf, periods } from './evaluator.ts';
import { samples } from './worlds.ts';

const words = [
  'a',
  'A',
  'san',
  'JOS',
  'josé',
  'É',
  'ÆR',
  'моск',
  'ΑΘ',
  '京',
  '🏯',
  '%',
  '_',
  '\\',
  "'",
  '(',
  '.',
  '*',
  '?',
  '5',
];
const kinds = Object.keys(samples);

/** A path through up to three to-one relations, to a column of one of these kinds or to a `record`. */
function randomField(dice, table, wanted, steps = []) {
  const relations = Object.entries(table.toOne);
  if (relations.length > 0 && steps.length < 3 && dice.chance(0.35)) {
    const [name, { table: far }] = dice.pick(relations);
    const path = [...steps, name];
    if (wanted.includes('record') && dice.chance(0.3)) return { path: path.join('.'), kind: 'record', table: far };
    return randomField(dice, far, wanted, path);
  }
  if (table.computed && dice.chance(0.5)) {
    const [name, computed] =
      dice.pick(Object.entries(table.computed).filter(([, each]) => wanted.includes(each.kind))) ?? [];
    const derived = name && dice.chance(0.5) ? { path: name, kind: computed.kind } : randomRollup(dice, table, wanted);
    if (derived) return { ...derived, path: [...steps, derived.path].join('.'), table, column: derived.path };
  }
  const [column, kind] = dice.pick(Object.entries(table.columns).filter(([, each]) => wanted.includes(each))) ?? [];
  return column && { path: [...steps, column].join('.'), kind, table, column };
}

/** Mostly a value that some row holds. */
function randomValue(dice, { kind, table, column }) {
  const row = dice.pick(table.rows);
  if (kind === 'record')
    return row && dice.chance(0.9) ? idOf(table, row) : idOf(table, { id: 99, part: 9, code: 'z' });
  return (dice.chance(0.7) ? follow(table, row, column).value : null) ?? dice.pick(samples[kind]);
}

const orBlank = (dice, value) => (dice.chance(0.08) ? dice.pick(['', null]) : value);
const logicOf = (dice, choices) => (dice.chance(0.75) ? { logic: dice.pick(choices) } : {});
const named = (prefix, list) => Object.fromEntries(list.filter(Boolean).map((each, at) => [`${prefix}${at}`, each]));

const fieldFilters = {
  string: [[...kinds, 'record'], (dice, field) => ({ value: orBlank(dice, randomValue(dice, field)) })],
  range: [
    ['text', 'integer', 'decimal', 'date', 'datetime'],
    (dice, field) => {
      const end = () =>
        field.kind === 'datetime' && dice.chance(0.5)
          ? dice.pick(samples.date)
          : orBlank(dice, randomValue(dice, field));
      return { ...(dice.chance(0.7) && { from: end() }), ...(dice.chance(0.7) && { to: end() }) };
    },
  ],
  period: [['date', 'datetime'], (dice) => ({ value: dice.pick(['null', 'defined', '', ...Object.keys(periods)]) })],
  multi: [
    [...kinds, 'record'],
    (dice, field) => ({
      value: dice.some(0, 5, () => (dice.chance(0.15) ? null : randomValue(dice, field))),
      ...logicOf(dice, ['AND', 'OR', 'NOT', 'NOT']),
    }),
  ],
  compare: [
    [...kinds, 'record'],
    (dice, field) => {
      if (field.kind === 'text' && dice.chance(0.5))
        return { operator: dice.pick(['contains', 'startsWith', 'endsWith']), value: dice.pick(words) };
      const inequalities = field.kind === 'record' ? [] : ['<', '<=', '>', '>='];
      const operator = dice.pick(['=', '!=', 'empty', 'notEmpty', ...inequalities]);
      return { operator, value: orBlank(dice, randomValue(dice, field)) };
    },
  ],
};

const filterTypesAt = (depth) => [...Object.keys(fieldFilters), 'pivot', ...(depth < 2 ? ['group'] : [])];

function randomFilter(dice, table, depth = 0, type = dice.pick(filterTypesAt(depth))) {
  if (type === 'group') {
    const filters = dice.some(0, 3, () => randomFilter(dice, table, depth + 1));
    return { type, ...logicOf(dice, ['AND', 'OR', 'OR', 'NOT']), filter: named('inner', filters) };
  }
  if (type === 'pivot') {
    const [relation, { table: far } = {}] = dice.pick(Object.entries(table.toMany)) ?? [];
    if (!relation) return undefined;
    const field = dice.chance(0.3) ? randomField(dice, far, kinds) : { kind: 'record', table: far };
    const value = dice.some(0, dice.pick([2, 3, 12]), () => randomValue(dice, field));
    return { type, relation, namespace: field.path, value, ...logicOf(dice, ['AND', 'OR', 'NOT']) };
  }
  const [wanted, optionsFor] = fieldFilters[type];
  const field = randomField(dice, table, wanted);
  return field && { type, namespace: field.path, ...optionsFor(dice, field) };
}

function randomSearch(dice, table) {
  const fields = dice.some(1, 3, () => randomField(dice, table, ['text', 'integer'])).filter(Boolean);
  const texts = dice.some(1, 2, () => dice.pick(dice.chance(0.7) ? words : samples.text));
  return {
    on: Object.fromEntries(fields.map(({ path }) => [path, dice.chance(0.75) ? 'like' : 'exact'])),
    value: texts.join(' '),
    ...logicOf(dice, ['AND', 'OR']),
    ...(dice.chance(0.25) && { ignoredLength: dice.between(1, 3) }),
  };
}

function randomSelect(dice, table) {
  const text = () => randomField(dice, table, ['text', 'integer', 'decimal']).path;
  return dice.some(1, 4, (at) => {
    if (dice.chance(0.15)) return { [`{${text()}} / {${text()}}`]: `joined${at}` };
    const { path } = randomField(dice, table, [...kinds, 'record', 'computed text']);
    return dice.chance(0.15) ? { [path]: `alias${at}` } : path;
  });
}

function randomOrdering(dice, table, most) {
  const term = () => [randomField(dice, table, [...kinds, 'record']).path, dice.pick(['ASC', 'DESC'])];
  return Object.fromEntries(dice.some(1, most, term));
}

function randomAggregate(dice, table) {
  const term = () => {
    const { path, kind } = randomField(dice, table, kinds);
    const names = ['count', 'min', 'max', ...(kind === 'integer' || kind === 'decimal' ? ['sum', 'avg'] : [])];
    return [path, [...new Set(dice.some(1, 4, () => dice.pick(names)))]];
  };
  return Object.fromEntries(dice.some(1, 3, term));
}

function randomPagination(dice, isNested) {
  return {
    limit: dice.between(0, isNested ? 4 : 12),
    ...dice.pick([{}, {}, { start: dice.between(0, isNested ? 3 : 15) }, { last: true }]),
    ...(isNested && dice.chance(0.5) && { total: true }),
  };
}

export function randomDescription(dice, table, depth = 0) {
  const sometimes = (odds, directive, make) => (dice.chance(odds) ? { [directive]: make() } : {});
  const [name, toMany] = (depth < 2 && dice.pick(Object.entries(table.toMany))) || [];
  return {
    ...sometimes(0.8, 'select', () => randomSelect(dice, table)),
    ...sometimes(0.65, 'filter', () =>
      named(
        'filter',
        dice.some(1, dice.pick([1, 2]), () => randomFilter(dice, table)),
      ),
    ),
    ...sometimes(0.2, 'search', () => ({ box: randomSearch(dice, table) })),
    ...sometimes(0.75, 'order', () => randomOrdering(dice, table, 3)),
    ...sometimes(depth === 0 ? 0.3 : 0, 'groupOrder', () => randomOrdering(dice, table, 2)),
    ...sometimes(0.3, 'aggregate', () => randomAggregate(dice, table)),
    ...sometimes(0.7, 'pagination', () => randomPagination(dice, depth > 0)),
    ...sometimes(name ? 0.35 : 0, 'relation', () => ({ [name]: randomDescription(dice, toMany.table, depth + 1) })),
  };
}

/** What a grid asks for: most rows, in the order of a column or of a parent. This is where the fast paths are. */
export function randomGrid(dice, table) {
  const [relation, { table: parent } = {}] = dice.pick(Object.entries(table.toOne)) ?? [];
  const first =
    parent && dice.chance(0.6)
      ? `${relation}.${randomField(dice, parent, [...kinds, 'record']).path}`
      : dice.pick(Object.keys(table.columns));
  return {
    select: randomSelect(dice, table),
    order: { [first]: dice.pick(['ASC', 'DESC']), ...(dice.chance(0.5) && randomOrdering(dice, table, 2)) },
    ...(dice.chance(0.35) && {
      filter: named('filter', [randomFilter(dice, table, 0, dice.pick(['pivot', undefined]))]),
    }),
    pagination: { ...randomPagination(dice), limit: dice.between(2, 5) },
  };
}
