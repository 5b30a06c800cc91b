// Every statement here reads a bounded number of rows, from the ends of a table's key or by a unique index.
import type { Database } from '../database/database.ts';
import { columnOf, tableSql, type Column, type Expression, type Table } from '../database/schema.ts';
import { joinSql, keyword, name, numberLiteral, sql, type Sql, type Stored } from '../database/sql.ts';
import { tryParseValue } from '../database/values.ts';
import { amongValues } from '../orm/keys.ts';
import type { LinkFacts, TableEvidence } from './evidence.ts';
import { factsOf } from './facts.ts';
import type { Conventions } from './frameworks/conventions.ts';
import { idOfGuess, type Guess } from './guesses.ts';

const ROWS_PER_END = 100;
const ROWS_FOR_KINDS = 5000;
const LETTERS = 400;
const VALUES_PER_LINK = 50;
const LOOKUP_ROWS = 2000;

/** What is wanted of a table beyond its columns' facts. */
export interface Questions {
  guesses: Guess[];
  /** The first columns of its polymorphic pairs. */
  kinds: Column[];
  /** Secret by name: nothing is kept of their values but a password's scheme. */
  secrets: Column[];
  lookup?: Conventions['lookup'];
}

const isSampled = ({ type }: Column) => !['binary', 'unknown', 'array'].includes(type.kind);

/** From the newest rows and then the oldest, as far as the key tells. */
function endsOf(table: Table, limit: number): Sql[] {
  const orders =
    table.primaryKey.length === 0
      ? [sql``]
      : ['desc', 'asc'].map(
          (direction) =>
            sql` order by ${joinSql(table.primaryKey.map((each) => sql`${name('a', each)} ${keyword(direction)}`))}`,
        );
  return orders.map((order) => sql`from ${tableSql(table)} as a${order} limit ${numberLiteral(limit)}`);
}

async function readValues(database: Database, expressions: Expression[], rest: Sql): Promise<Stored[][]> {
  const outputs = expressions.map((each, index) => sql`${database.dialect.output(each)} as ${keyword(`c${index}`)}`);
  const rows = await database.execute<Record<string, Stored>>(sql`select ${joinSql(outputs)} ${rest}`);
  return rows.map((row) => expressions.map((_, index) => row[`c${index}`] ?? null));
}

async function readRows(database: Database, table: Table, columns: Column[]): Promise<Stored[][]> {
  const { dialect } = database;
  const expressions = columns.map((column) => {
    const value = columnOf('a', column);
    const mayBeLong = ['text', 'json'].includes(column.type.kind) && (column.type.length ?? Infinity) > LETTERS;
    return mayBeLong
      ? { sql: sql`substr(${dialect.asText(value)}, 1, ${numberLiteral(LETTERS)})`, type: dialect.types.text }
      : value;
  });
  const [newest = sql``, oldest] = endsOf(table, ROWS_PER_END);
  const rows = await readValues(database, expressions, newest);
  if (rows.length < ROWS_PER_END || !oldest) return rows;
  const seen = new Set(rows.map((row) => row.join('\0')));
  return [...rows, ...(await readValues(database, expressions, oldest)).filter((row) => !seen.has(row.join('\0')))];
}

async function readKinds(database: Database, table: Table, column: Column): Promise<string[]> {
  const value = columnOf('a', column);
  const kinds: Stored[] = [];
  for (const end of endsOf(table, ROWS_FOR_KINDS))
    kinds.push(
      ...(
        await readValues(
          database,
          [value],
          sql`from (select distinct ${value.sql} from (select ${value.sql} ${end}) as a) as a limit 100`,
        )
      ).flat(),
    );
  return [...new Set(kinds.filter(Boolean).map(String))].toSorted();
}

/** Real data has orphans, so a name that says much is forgiven many. Small numbers are found in any table. */
function verdictOf({ strength, column }: Guess, sought: number, found: number): LinkFacts['verdict'] {
  const [share, areNumbers] = [found / sought, column.type.kind === 'integer' || column.type.kind === 'decimal'];
  if (strength === 'weak')
    return share < 0.9 && sought >= 3
      ? 'refuted'
      : share >= 0.9 && sought >= (areNumbers ? 2 : 1)
        ? 'confirmed'
        : 'untested';
  if (share >= (strength === 'strong' ? 0.5 : 0.7)) return sought >= 3 || !areNumbers ? 'confirmed' : 'untested';
  return sought >= 3 || (found === 0 && sought >= (areNumbers ? 2 : 1)) ? 'refuted' : 'untested';
}

async function testGuess(database: Database, guess: Guess, values: Stored[]): Promise<LinkFacts> {
  // 0 and empty text are how older schemas say "none".
  const texts = [...new Set(values.map((value) => String(value ?? '')))].filter(
    (text) => !['', '0', '-1'].includes(text),
  );
  const step = Math.ceil(texts.length / VALUES_PER_LINK);
  const sought = texts.filter((_, index) => index % step === 0);
  if (sought.length === 0) return { verdict: 'untested', sought: 0, found: 0 };
  const tuples = sought
    .map((text) => tryParseValue(guess.key.type, text))
    .flatMap((value) => (value === undefined ? [] : [[value]]));
  const among = amongValues(database.dialect, [columnOf('a', guess.key)], tuples);
  const found = Number(await database.scalar(sql`select count(*) from ${tableSql(guess.target)} as a where ${among}`));
  return { verdict: verdictOf(guess, sought.length, found), sought: sought.length, found };
}

async function lookUp(database: Database, { table, columns, where, among = [] }: NonNullable<Questions['lookup']>) {
  const expressionsOf = (names: string[]) =>
    names.flatMap((each) =>
      table.columns.filter((column) => column.name === each).map((column) => columnOf('a', column)),
    );
  const condition = where
    ? sql` where ${amongValues(
        database.dialect,
        expressionsOf([where]),
        among.map((each) => [each]),
      )}`
    : sql``;
  const rows = await readValues(
    database,
    expressionsOf(columns),
    sql`from ${tableSql(table)} as a${condition} order by 1 limit ${numberLiteral(LOOKUP_ROWS)}`,
  );
  return rows.map((row) => row.map(String));
}

export async function sampleTable(database: Database, table: Table, questions: Questions): Promise<TableEvidence> {
  const columns = table.columns.filter(isSampled);
  const rows = columns.length > 0 ? await readRows(database, table, columns) : [];
  const valuesOf = (column: Column, index = columns.indexOf(column)) => rows.map((row) => row[index] ?? null);
  const facts = new Map(
    table.columns.map((column) => [
      column,
      isSampled(column) ? factsOf(column, valuesOf(column), database.dialect.hasLooseDates) : {},
    ]),
  );
  for (const column of questions.secrets) facts.set(column, { ...facts.get(column), states: undefined });
  for (const column of rows.length > 0 ? questions.kinds : [])
    facts.set(column, { ...facts.get(column), kinds: await readKinds(database, table, column) });
  const links: [string, LinkFacts][] = [];
  for (const guess of questions.guesses)
    links.push([idOfGuess(guess), await testGuess(database, guess, valuesOf(guess.column))]);
  return {
    hasRows: rows.length > 0,
    isWhole: rows.length < (table.primaryKey.length > 0 ? 2 : 1) * ROWS_PER_END,
    columns: Object.fromEntries([...facts].map(([column, each]) => [column.name, each])),
    links: Object.fromEntries(links),
    lookup: questions.lookup && (await lookUp(database, questions.lookup)),
  };
}
