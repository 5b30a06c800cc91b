// What is asked for, in three ways each: as a description, as the SQL that first comes to mind, and as tuned SQL.
import type { Description } from '../shared/description.ts';
import type { Connection, Row } from './engines.ts';

export const PAGE = 25;

export interface Answer {
  ids: number[];
  total?: number;
}

export type SqlWay = (database: Connection) => Promise<Answer>;

export interface Scenario {
  name: string;
  title: string;
  description: Description;
  naive: SqlWay;
  /** For PostgreSQL. The quickest of these and the naive SQL counts as the best. */
  tuned: SqlWay[];
  /** The route that lists the same in AdminJS, where it can. */
  adminJs?: string;
}

const COLUMNS = 'c.id, c.name, c.alias, c.population, c.founded_on, c.enabled, k.name as country';
const COUNTRY = 'join countries k on k.id = c.country_id';
const BY_NAME = 'order by c.name, c.id';
const SOUGHT = 'marvor';

export const idsOf = (rows: Row[]): number[] => rows.map(({ id }) => Number(id));

const page = (rest: string, offset = 0) =>
  `select ${COLUMNS} from cities c ${COUNTRY} ${rest} limit ${PAGE} offset ${offset}`;
const count = (where = '') => `select count(*) as total from cities c ${where}`;

/** Starting workers can cost more than they save, so each count is also tried without them. */
const serial = (statement: string) => `set local max_parallel_workers_per_gather = 0; ${statement}`;

const inTurn =
  (rows: string, total: string, isReversed = false): SqlWay =>
  async (database) => {
    const ids = idsOf(await database.query(rows));
    const [counted] = await database.query(total);
    return { ids: isReversed ? ids.toReversed() : ids, total: Number(counted?.total) };
  };

const eitherCount = (rows: string, total: string, isReversed = false) =>
  [total, serial(total)].map((each) => inTurn(rows, each, isReversed));

const inOne =
  (statement: string): SqlWay =>
  async (database) => {
    const rows = await database.query(statement);
    return { ids: idsOf(rows), total: Number(rows[0]?.total) };
  };

const grid = (more: Description): Description => ({
  select: 'name, alias, population, founded_on, enabled, country.name',
  order: { name: 'ASC' },
  ...more,
  pagination: { limit: PAGE, ...more.pagination },
});

function filtered(name: string, title: string, description: Description, where: string, tuned: SqlWay[]): Scenario {
  return {
    name,
    title,
    description: grid(description),
    naive: inTurn(page(`${where} ${BY_NAME}`), count(where)),
    tuned,
  };
}

export function searchScenario({ engine }: Connection): Scenario {
  const where = `where c.name ${engine === 'postgres' ? 'ilike' : 'like'} '%${SOUGHT}%'`;
  const scannedOnce = (text: string) =>
    inOne(`with hits as materialized (select * from cities where ${text} like '%${SOUGHT}%')
      select ${COLUMNS}, (select count(*) from hits) as total from hits c ${COUNTRY} ${BY_NAME} limit ${PAGE}`);
  const search = { box: { on: { name: 'like' as const }, value: SOUGHT } };
  return {
    ...filtered('d', 'name contains', { search }, where, ['lower(name)', 'lower(name collate "C")'].map(scannedOnce)),
    adminJs: `cities/actions/list?direction=asc&sortBy=name&filters.name=${SOUGHT}`,
  };
}

function rangeScenario(): Scenario {
  const where = 'where c.population between 100000 and 2000000 and c.country_id in (3, 17, 42)';
  const filter: Description['filter'] = {
    population: { type: 'range', from: 100_000, to: 2_000_000 },
    country: { type: 'multi', value: [3, 17, 42] },
  };
  return filtered('b', 'range and 3 countries', { filter }, where, [
    inTurn(page(`${where} ${BY_NAME}`), serial(count(where))),
  ]);
}

function pivotScenario(): Scenario {
  const visitedBy = (id: number) => `exists (select 1 from visits v where v.city_id = c.id and v.traveller_id = ${id})`;
  const where = `where ${visitedBy(1)} and ${visitedBy(2)}`;
  const citiesOf = (id: number) => `select city_id from visits where traveller_id = ${id}`;
  const onPivot = [
    `select count(*) as total from (${citiesOf(1)} intersect ${citiesOf(2)}) as both_visited`,
    `select count(*) as total from (${citiesOf(1)}) as one join (${citiesOf(2)}) as other using (city_id)`,
  ];
  const tuned = onPivot.flatMap((total) => eitherCount(page(`${where} ${BY_NAME}`), total));
  return filtered(
    'e',
    'visited by 1 and 2',
    { filter: { travellers: { type: 'pivot', value: [1, 2] } } },
    where,
    tuned,
  );
}

function relatedOrderScenario(): Scenario {
  const continent = 'join continents t on t.id = k.continent_id';
  const byCountry = `select ${COLUMNS}
    from (select k.*, t.name as continent from countries k ${continent} order by t.name, k.name offset 0) k,
    lateral (select * from (select * from cities where country_id = k.id offset 0) c ${BY_NAME} limit ${PAGE}) c
    order by k.continent, k.name, c.name, c.id limit ${PAGE}`;
  return {
    name: 'f',
    title: 'by continent, country, name',
    description: grid({ order: { 'country.continent.name': 'ASC', 'country.name': 'ASC', name: 'ASC' } }),
    naive: inTurn(page(`${continent} order by t.name, k.name, c.name, c.id`), count()),
    tuned: eitherCount(byCountry, count()),
  };
}

function pagingScenarios(cities: number): Scenario[] {
  const [middle, last] = [cities / 2, cities - PAGE];
  const listed = 'cities/actions/list?direction=asc&sortBy=name';
  const at = (name: string, title: string, offset: number, pagination: Description['pagination'], tuned: SqlWay[]) => ({
    name,
    title,
    description: grid({ pagination }),
    naive: inTurn(page(BY_NAME, offset), count()),
    tuned,
    adminJs: `${listed}&page=${offset / PAGE + 1}`,
  });
  const fromEnd = eitherCount(page('order by c.name desc, c.id desc'), count(), true);
  return [
    at('a', 'first page by name', 0, {}, [inTurn(page(BY_NAME), serial(count()))]),
    at('c', 'last page', last, { last: true }, fromEnd),
    at('c2', 'last page by its number', last, { start: last }, fromEnd),
    at('m', 'middle page by its number', middle, { start: middle }, []),
  ];
}

export function listScenarios(database: Connection, cities: number): Scenario[] {
  const all = [
    ...pagingScenarios(cities),
    rangeScenario(),
    searchScenario(database),
    pivotScenario(),
    relatedOrderScenario(),
  ];
  return all.toSorted((one, other) => one.name.localeCompare(other.name));
}

/** Scenario g: one city with its travellers. */
export function recordScenario(id: number) {
  const city = `from cities c ${COUNTRY} where c.id = ${id}`;
  const visitors = `from visits v join travellers t on t.id = v.traveller_id where v.city_id = ${id}`;
  const naive: SqlWay = async (database) => {
    const rows = await database.query(`select ${COLUMNS} ${city}`);
    return { ids: idsOf([...rows, ...(await database.query(`select t.id, t.name ${visitors} order by t.id`))]) };
  };
  const tuned: SqlWay = async (database) => {
    const rows = await database.query(
      `select ${COLUMNS}, (select json_agg(t order by t.id) ${visitors}) as travellers ${city}`,
    );
    return {
      ids: idsOf([...rows, ...rows.flatMap(({ travellers }) => (Array.isArray(travellers) ? travellers : []))]),
    };
  };
  return {
    description: { select: grid({}).select, relation: { travellers: { select: 'name' } } },
    naive,
    tuned: [tuned],
    adminJs: [`cities/records/${id}/show`, `visits/actions/list?filters.city_id=${id}`],
  };
}
