import { at } from '../../common/lists.ts';
import { quoted, suggest } from '../../common/naming.ts';
import { joinSql, keyword, sql, type Sql } from '../../database/sql.ts';
import { FormulaError } from './parse.ts';
import { MOST_PLACES, type Term, type Terms } from './terms.ts';

interface Definition {
  /** The kind of each operand. With `repeats`, the last may be given any number of times. */
  takes: (Term['kind'] | 'any')[];
  least?: number;
  repeats?: boolean;
  build(terms: Terms, first: Term, second: Term, all: Term[]): Term;
}

const words = { number: 'a number', text: 'text', condition: 'a condition', date: 'a date', null: 'null' };

const condition = (value: Sql): Term => ({ kind: 'condition', sql: sql`(${value})` });
const integer = (value: Sql): Term => ({ kind: 'number', sql: value, places: 0 });

/** Where a date is wanted, a text that was written out is read as one. */
const fitted = (terms: Terms, term: Term, kind: string) =>
  kind === 'date' && term.kind === 'text' && term.written !== undefined ? terms.date(term.written) : term;

/** Values that may stand in for each other, and what they have in common. */
function alike(terms: Terms, given: Term[]): { all: Term[]; common: Omit<Term, 'sql'> } {
  const all = given.map((term) => fitted(terms, term, given.find(({ kind }) => kind === 'date')?.kind ?? ''));
  const valued = all.filter(({ kind }) => kind !== 'null');
  const { kind, dateType } = valued[0] ?? { kind: 'null' };
  const odd = valued.find((term) => term.kind !== kind);
  if (odd) throw new FormulaError(`Here ${words[kind]} meets ${words[odd.kind]}. They must be of one kind.`);
  const places = valued.map((term) => term.places ?? Infinity);
  return { all, common: { kind, dateType, places: places.includes(Infinity) ? undefined : Math.max(0, ...places) } };
}

function oneOf(terms: Terms, given: Term[], choose: (values: Sql[]) => Sql): Term {
  const { all, common } = alike(terms, given);
  if (
    all.some(
      ({ dateType }) =>
        dateType && (dateType.kind !== common.dateType?.kind || dateType.storedZone !== common.dateType.storedZone),
    )
  )
    throw new FormulaError('These dates are of different kinds: with and without a time, or a zone.');
  return common.kind === 'null' ? terms.literal(null) : { ...common, sql: choose(all.map((term) => term.sql)) };
}

const arithmetic = (operator: string, placesOf: (one: number, other: number) => number): Definition => ({
  takes: ['number', 'number'],
  build(_, one, other) {
    const places = placesOf(one.places ?? Infinity, other.places ?? Infinity);
    return {
      kind: 'number',
      sql: sql`(${one.sql} ${keyword(operator)} ${other.sql})`,
      places: places > MOST_PLACES ? undefined : places,
    };
  },
});

const comparison = (operator: string): Definition => ({
  takes: ['any', 'any'],
  build(terms, one, other) {
    const { all, common } = alike(terms, [one, other]);
    const isEquality = operator === '=' || operator === '<>';
    const valued = all.filter(({ kind }) => kind !== 'null');
    if (valued.length === 0 || (!isEquality && (valued.length === 1 || common.kind === 'condition')))
      throw new FormulaError(`These cannot be compared by ${operator}.`);
    if (valued.length === 1)
      return condition(sql`${at(valued, 0).sql} is ${keyword(operator === '=' ? 'null' : 'not null')}`);
    const sides = all.map((term) => {
      if (term.kind === 'number') return terms.settled(term);
      return term.kind === 'condition'
        ? term.sql
        : terms.arithmetic[term.kind === 'text' ? 'letters' : 'moment'](term.sql);
    });
    return condition(joinSql(sides, ` ${operator} `));
  },
});

const logic = (word: string): Definition => ({
  takes: ['condition', 'condition'],
  build: (_, one, other) => condition(sql`${one.sql} ${keyword(word)} ${other.sql}`),
});

const inCase = (which: 'lower' | 'upper'): Definition => ({
  takes: ['text'],
  build: (terms, text) => ({ kind: 'text', sql: terms.arithmetic[which](text.sql) }),
});

function textOf(terms: Terms, term: Term): Sql {
  const { kind, places, dateType } = term;
  if (kind === 'text') return term.sql;
  if (kind === 'number' && places !== undefined) return terms.arithmetic.digits(terms.settled(term), places);
  if (dateType?.kind === 'date') return terms.dialect.asText({ sql: sql`(${term.sql})`, type: dateType });
  throw new FormulaError(
    'concat joins texts, dates with no time, and numbers. Round a number that has no fixed decimals first.',
  );
}

const definitions = new Map<string, Definition>(
  Object.entries({
    '+': arithmetic('+', Math.max),
    '-': arithmetic('-', Math.max),
    '*': arithmetic('*', (one, other) => one + other),
    '/': {
      takes: ['number', 'number'],
      build: (terms, one, other) => ({
        kind: 'number',
        sql: terms.arithmetic.divide(one.sql, sql`nullif(${terms.settled(other)}, 0)`),
      }),
    },
    '=': comparison('='),
    '!=': comparison('<>'),
    '<': comparison('<'),
    '<=': comparison('<='),
    '>': comparison('>'),
    '>=': comparison('>='),
    and: logic('and'),
    or: logic('or'),
    not: { takes: ['condition'], build: (_, only) => condition(sql`not ${only.sql}`) },
    if: {
      takes: ['condition', 'any', 'any'],
      least: 2,
      build: (terms, test, chosen, [, , otherwise = terms.literal(null)]) =>
        oneOf(
          terms,
          [chosen, otherwise],
          (values) => sql`(case when ${test.sql} then ${joinSql(values, ' else ')} end)`,
        ),
    },
    coalesce: {
      takes: ['any', 'any'],
      repeats: true,
      build: (terms, _first, _second, all) => oneOf(terms, all, (values) => sql`coalesce(${joinSql(values)})`),
    },
    concat: {
      takes: ['any'],
      repeats: true,
      build: (terms, _first, _second, all) => ({
        kind: 'text',
        sql: terms.dialect.concat(all.map((term) => sql`coalesce(${textOf(terms, term)}, '')`)),
      }),
    },
    round: {
      takes: ['number', 'number'],
      least: 1,
      build(terms, value, _, [, { written } = terms.number('0')]) {
        const places = Number(written);
        if (!Number.isInteger(places) || places > MOST_PLACES)
          throw new FormulaError(`round takes 0 to ${MOST_PLACES} decimals, written as a number.`);
        return { kind: 'number', sql: terms.arithmetic.round(terms.settled(value), places), places };
      },
    },
    abs: {
      takes: ['number'],
      build: (_, { sql: value, places }) => ({ kind: 'number', sql: sql`abs(${value})`, places }),
    },
    lower: inCase('lower'),
    upper: inCase('upper'),
    length: { takes: ['text'], build: (terms, text) => integer(terms.arithmetic.length(text.sql)) },
    today: { takes: [], build: (terms) => terms.date(terms.today()) },
    days: {
      takes: ['date', 'date'],
      build: (terms, from, to) =>
        integer(sql`(${terms.arithmetic.dayNumber(to.sql)} - ${terms.arithmetic.dayNumber(from.sql)})`),
    },
  } satisfies Record<string, Definition>),
);

export function applyFunction(terms: Terms, name: string, given: Term[]): Term {
  const definition = definitions.get(name);
  if (!definition)
    throw new FormulaError(
      `A formula has no ${quoted(name)}.${/^\w/.test(name) ? suggest(name, definitions.keys()) : ''}`,
    );
  const { takes, least = takes.length, repeats } = definition;
  if (given.length < least || (!repeats && given.length > takes.length))
    throw new FormulaError(
      `${name} takes ${least}${repeats ? ' or more' : least < takes.length ? ` or ${takes.length}` : ''} values, not ${given.length}.`,
    );
  const all = given.map((operand, index) => {
    const wanted = takes[index] ?? 'any';
    const term = fitted(terms, operand, wanted);
    if (wanted !== 'any' && term.kind !== wanted)
      throw new FormulaError(`${name} needs ${words[wanted]}, not ${words[term.kind]}.`);
    return term;
  });
  const [first = terms.literal(null), second = first] = all;
  return definition.build(terms, first, second, all);
}
