// The benchmark's tables, made inside the database by integer arithmetic: every engine gets the same rows.
// Countries are uneven in size, names repeat, two aliases in three are NULL, and each city has three visitors.
// Travellers 1 and 2 have been to a tenth and a seventh of the cities; the others to about 55 each.
import type { Connection, Engine, EngineName } from './engines.ts';

interface Idiom {
  /** A table of the 64-bit numbers `i` from 1. */
  numbers(last: number): string;
  divide(dividend: string, divisor: number): string;
  concat(...texts: string[]): string;
  secondsAfter1200(seconds: string): string;
  moment: string;
  analyze(table: string): string;
}

const slash = (dividend: string, divisor: number) => `(${dividend} / ${divisor})`;
const bars = (...texts: string[]) => `(${texts.join(' || ')})`;

export const idioms: Record<EngineName, Idiom> = {
  postgres: {
    numbers: (last) => `generate_series(1::bigint, ${last}) as numbers(i)`,
    divide: slash,
    concat: bars,
    secondsAfter1200: (seconds) => `timestamp '1200-01-01' + ${seconds} * interval '1 second'`,
    moment: 'timestamp',
    analyze: (table) => `vacuum (freeze, analyze) ${table}`,
  },
  mariadb: {
    numbers: (last) => `(select seq as i from seq_1_to_${last}) as numbers`,
    divide: (dividend, divisor) => `(${dividend} div ${divisor})`,
    concat: (...texts) => `concat(${texts.join(', ')})`,
    secondsAfter1200: (seconds) => `timestamp '1200-01-01 00:00:00' + interval ${seconds} second`,
    moment: 'datetime',
    analyze: (table) => `analyze table ${table}`,
  },
  sqlite: {
    numbers: (last) =>
      `(with recursive n(i) as (select 1 union all select i + 1 from n where i < ${last}) select i from n)`,
    divide: slash,
    concat: bars,
    secondsAfter1200: (seconds) => `datetime('1200-01-01', ${seconds} || ' seconds')`,
    moment: 'datetime',
    analyze: (table) => `analyze ${table}`,
  },
};

const syllables = `ab ach bri bun cal cra dor dun ed em fal fro gan gle har hol id ing jor ju kel kra lan lu mar
  mon ned nu ob ost pel pra que ran rud sen sto tal tri ub um val vor wal wyn xe yar yl zan zu`.split(/\s+/);
const endings = ['', '', ...'by ham port stead bridge gate holm minster wood heath cliff moor mere field'.split(' ')];
const capitalised = syllables.map((text) => text.charAt(0).toUpperCase() + text.slice(1));
const continents = ['Europe', 'Asia', 'Africa', 'North America', 'South America', 'Oceania', 'Antarctica'];
const PRIME = 2_147_483_629;

/** Scatters `i` over 0 to 2^31, differently for each salt. No step leaves 63 bits. */
function scatter(salt: number): string {
  const line = `((i * 1664525 + ${salt * 1_013_904_223}) % ${PRIME})`;
  return `(${line} * ${line} % ${PRIME} * ${line} % ${PRIME})`;
}

function pick(words: string[], number: string): string {
  const width = Math.max(...words.map(({ length }) => length));
  const padded = words.map((word) => word.padEnd(width)).join('');
  return `rtrim(substr('${padded}', cast(${number} % ${words.length} * ${width} + 1 as integer), ${width}))`;
}

function inserts(idiom: Idiom, cities: number): Record<string, string> {
  const part = (number: string, divisor: number) => idiom.divide(number, divisor);
  const word = (number: string) =>
    idiom.concat(pick(capitalised, number), pick(syllables, part(number, 50)), pick(syllables, part(number, 2500)));
  const scattered = (last: number) =>
    `(select i, ${scatter(1)} as x, ${scatter(2)} as y, ${scatter(3)} as z from ${idiom.numbers(last)} limit ${last}) as scattered`;
  const travellers = Math.ceil(cities / 20);
  // Each of a city's three visitors is drawn from a third of the travellers, so they differ.
  const visitor = (number: string, third: number) =>
    `${3 + third} + 3 * (${number} % ${Math.floor((travellers - 2) / 3)})`;
  return {
    continents: `values ${continents.map((name, index) => `(${index + 1}, '${name}')`).join(', ')}`,
    countries: `select i, ${idiom.concat(word('(i * 613)'), `'ia'`)}, i % 7 + 1 from ${idiom.numbers(200)}`,
    cities: `select i, ${idiom.concat(word('x'), pick(endings, part('x', 125_000)))},
      case when i % 3 = 0 then ${idiom.concat(`'Upper '`, word('y'))} end,
      50 + (y % 3163) * (${part('y', 3163)} % 3163),
      ${idiom.secondsAfter1200(`(z * 12 + x % 12)`)}, i % 9 <> 0,
      ${part(`(${part('z', 11)} % 2000) * (${part('z', 11)} % 2000)`, 20_000)} + 1 from ${scattered(cities)}`,
    travellers: `select i, ${idiom.concat(word('y'), `' '`, word('z'))} from ${scattered(travellers)}`,
    visits: `select i, case slot
        when 0 then case when i % 10 = 0 then 1 else ${visitor('x', 0)} end
        when 1 then case when i % 7 = 0 then 2 else ${visitor('y', 1)} end
        else ${visitor('z', 2)} end
      from ${scattered(cities)} cross join (select 0 as slot union all select 1 union all select 2) as slots order by 1, 2`,
  };
}

const indexed = {
  countries: ['continent_id', 'name'],
  cities: ['country_id', 'name', 'population', 'founded_on'],
  travellers: ['name'],
  visits: ['traveller_id'],
};

const references = [
  ['countries', 'continent_id', 'continents'],
  ['cities', 'country_id', 'countries'],
  ['visits', 'city_id', 'cities'],
  ['visits', 'traveller_id', 'travellers'],
];

function script(engine: EngineName, cities: number): string[] {
  const idiom = idioms[engine];
  const named = 'id integer primary key, name varchar(255) not null';
  const tables = Object.entries({
    continents: named,
    countries: `${named}, continent_id integer not null`,
    cities: `${named}, alias varchar(255), population integer not null, founded_on ${idiom.moment} not null,
      enabled boolean not null, country_id integer not null`,
    travellers: named,
    visits: 'city_id integer not null, traveller_id integer not null, primary key (city_id, traveller_id)',
  });
  const keysOf = (table: string) =>
    references
      .filter(([owner]) => owner === table)
      .map(([, column, target]) => `foreign key (${column}) references ${target} (id)`);
  // Checking keys row by row is slow, but SQLite cannot add them afterwards.
  const isEarly = engine === 'sqlite';
  return [
    ...{ postgres: [], mariadb: ['set foreign_key_checks = 0'], sqlite: ['pragma foreign_keys = off'] }[engine],
    ...tables.toReversed().map(([table]) => `drop table if exists ${table}`),
    ...tables.map(
      ([table, columns]) => `create table ${table} (${[columns, ...(isEarly ? keysOf(table) : [])].join(', ')})`,
    ),
    ...Object.entries(inserts(idiom, cities)).map(([table, rows]) => `insert into ${table} ${rows}`),
    ...Object.entries(indexed).flatMap(([table, columns]) =>
      columns.map((column) => `create index ${table}_${column} on ${table} (${column})`),
    ),
    ...tables.flatMap(([table]) => (isEarly ? [] : keysOf(table)).map((key) => `alter table ${table} add ${key}`)),
    ...tables.map(([table]) => idiom.analyze(table)),
  ];
}

/** Runs the statements unless an earlier run got to their end. */
export async function filled(
  engine: Engine,
  name: string,
  statements: (engine: EngineName) => string[],
): Promise<Connection> {
  const database = await engine.open(name);
  // Backdesk serves no table whose name begins like those of its own.
  await database.query('create table if not exists backdesk_bench (finished integer)');
  if ((await database.query('select finished from backdesk_bench')).length > 0) return database;
  console.error(`Making ${name} on ${engine.version}...`);
  for (const statement of statements(database.engine)) await database.query(statement);
  await database.query('insert into backdesk_bench values (1)');
  return database;
}

export const openTravel = (engine: Engine, cities: number): Promise<Connection> =>
  filled(engine, `travel_${cities}`, (name) => script(name, cities));
