import { parse as parseArray } from 'postgres-array';
import { isRecord, type Json } from '../../../shared/values.ts';
import { serverPool, type Dialect, type DriverError, type Refusal } from '../dialect.ts';
import { anyCasePattern, roughLike } from '../letter-case.ts';
import { fitsInteger64 } from '../numbers.ts';
import { tableSql, type ColumnType, type Expression } from '../schema.ts';
import { joinSql, keyword, name, NEVER, numberLiteral, sql, type Sql, type Stored } from '../sql.ts';
import { ValueError, type Value } from '../values.ts';
import { toWire } from '../wire.ts';
import { introspectPostgres } from './postgres-catalog.ts';
import { postgresPlanner } from './planners.ts';

interface PgClient {
  query(text: string, done: (error?: Error) => void): void;
}

const types = {
  text: { kind: 'text', base: 'text' },
  integer: { kind: 'integer', base: 'numeric' },
  decimal: { kind: 'decimal', base: 'numeric' },
  float: { kind: 'float', base: 'float8' },
} satisfies Dialect['types'];

const refusals: [sqlState: RegExp, Refusal['reason']][] = [
  [/^23505/, 'duplicate'],
  [/^(23503|23001)/, 'foreignKey'],
  [/^23502/, 'missingValue'],
  [/^(23|44)/, 'check'],
  [/^(54|2201B)/, 'tooComplex'],
  [/^22/, 'badValue'],
  [/^P0/, 'trigger'],
  [/^(42501|25006|42809|0A000|428C9)/, 'notAllowed'],
  [/^55000/, 'notReady'],
  [/^(40|55P03)/, 'contention'],
  [/^57014/, 'timeout'],
  [/^(08|53|57P)/, 'away'],
];

function explain({ code = '', constraint, column, message, routine }: DriverError): Refusal | undefined {
  if (/Connection terminated|connection error/i.test(message)) return { reason: 'away' };
  // The count of values overflows its 16 bits, and is then reported as a broken connection.
  if (code === '08P01' && message.includes('bind message')) return { reason: 'tooComplex' };
  const setting = code === '42704' ? /unrecognized configuration parameter (".*")$/.exec(message)?.[1] : undefined;
  if (setting) return { reason: 'needsApplication', text: `the setting ${setting}` };
  // RAISE may give any code at all.
  const reason = routine === 'exec_stmt_raise' ? 'trigger' : refusals.find(([pattern]) => pattern.test(code))?.[1];
  // Knex puts the statement before the database's own words.
  const text = reason === 'trigger' ? message.slice(message.indexOf(' - ') + 3) : undefined;
  return reason && { reason, constraint, columns: column === undefined ? undefined : [column], text };
}

const typeName = ({ base, traits }: ColumnType): Sql => name(traits?.schema ?? 'pg_catalog', base);

/** Such types may have no `=` or `<` at all, so they are compared and sorted as their text. */
function goesByText(type: ColumnType): boolean {
  return type.kind === 'unknown' || type.kind === 'json' || (type.element !== undefined && goesByText(type.element));
}

// A domain over an enum has no operators of its own.
const exact = ({ sql: value, type }: Expression): Sql =>
  type.traits?.domain ? sql`${value}::${typeName(type)}` : value;

function orderable(expression: Expression): Expression {
  const { sql: value, type } = expression;
  return goesByText(type) ? { sql: sql`${value}::text`, type: types.text } : { sql: exact(expression), type };
}

function inputText(type: ColumnType, value: Value): string | null {
  if (value === null) return null;
  if (Buffer.isBuffer(value)) return `\\x${value.toString('hex')}`;
  if (!Array.isArray(value)) return type.kind === 'instant' ? `${value}+00` : String(value);
  const items = value.map((item) => {
    if (Array.isArray(item)) return inputText(type, item);
    const text = inputText(type.element ?? type, item);
    return text === null ? 'NULL' : `"${text.replace(/["\\]/g, '\\$&')}"`;
  });
  return `{${items.join(',')}}`;
}

/** In a pattern, this needs no conversion to the database's encoding. */
const escaped = (letter: string) => `\\U${letter.codePointAt(0)?.toString(16).padStart(8, '0')}`;

function decode(type: ColumnType, stored: Stored): Json {
  if (typeof stored !== 'string') return toWire(type, stored);
  const { element } = type;
  if (type.kind === 'binary') return toWire(type, Buffer.from(stored.slice(2), 'hex'));
  return element ? parseArray(stored, (item) => decode(element, item)) : toWire(type, stored);
}

export const postgres: Dialect = {
  name: 'postgres',
  nullsFirst: false,
  hasLooseDates: false,
  insertReturns: true,
  overridingIdentity: sql` overriding system value`,
  forUpdate: sql` for update`,
  noDate: '1970-01-01 00:00:00',
  namedLock: (text) => ({ take: sql`select 1 as taken, pg_advisory_xact_lock(hashtext(${text}))` }),
  types,

  connection(address, { poolSize, querySeconds }) {
    // The session's time zone is left alone: it decides what `default now()` stores in a zoneless column.
    // Compiling a short query just in time costs more than it saves.
    const settings = `set datestyle = iso; set extra_float_digits = 3; set bytea_output = hex; set jit = off;
      set statement_timeout = ${Math.ceil(querySeconds * 1000)}`;
    const afterCreate = (client: PgClient, done: (error?: Error) => void) => client.query(settings, done);
    return {
      client: 'pg',
      connection: { connectionString: address, connectionTimeoutMillis: 10_000, application_name: 'backdesk' },
      pool: { ...serverPool(poolSize), afterCreate },
    };
  },
  prepareOwnTable: () => undefined,
  scripts: {
    drivers: ['postgresql', 'pgsql'],
    backslashEscapes: false,
    verbatim: (statement) => statement.replaceAll('?', '\\?'),
    withFullUnicode: (statement) => statement,
    declaredType: (table, column) =>
      sql`select format_type(atttypid, atttypmod) from pg_attribute where attrelid = to_regclass(quote_ident(${table})) and attname = ${column}`,
    hasIndex: (table, index) => sql`select 1 from pg_indexes where tablename = ${table} and indexname = ${index}`,
    lacksFullUnicode: () => undefined,
    advanceCounter: (table, column) =>
      sql`select setval(counter, highest) from (
        select pg_get_serial_sequence(format('%I.%I', coalesce(${table.schema ?? null}::text, current_schema()), ${table.name}::text), ${column})::regclass as counter,
          (select max(${name(column)}) from ${tableSql(table)}) as highest
      ) as found where highest > coalesce(pg_sequence_last_value(counter), 0)`,
  },
  planner: postgresPlanner,
  quote(text) {
    const quoted = `"${text.replaceAll('"', '""')}"`;
    // Knex would take a question mark for a placeholder, even inside quotes.
    return text.includes('?') ? `U&${quoted.replaceAll('\\', '\\\\').replaceAll('?', '\\003F')}` : quoted;
  },
  rowsOf: (reply) => (isRecord(reply) ? reply.rows : undefined),
  introspect: introspectPostgres,
  explain,

  // As text, so that the driver turns nothing into a float or a Date.
  output: ({ sql: value, type }) => (type.kind === 'binary' ? value : sql`${value}::text`),
  parameter(type, stored) {
    const isPlainInteger = type.kind === 'integer' && fitsInteger64(String(stored));
    return isPlainInteger ? numberLiteral(String(stored)) : sql`${stored}::${typeName(type)}`;
  },
  exact,
  decode,
  encode(type, value) {
    if (Buffer.isBuffer(value)) return value;
    const text = inputText(type, value);
    if (text?.includes('\0')) throw new ValueError('PostgreSQL cannot store the NUL character.');
    return text;
  },

  comparable: (expression) =>
    expression.type.kind === 'json' ? sql`${expression.sql}::jsonb` : orderable(expression).sql,
  operand(type, value) {
    const written = inputText(type, value);
    // No column can hold the NUL character, so it equals nothing.
    const text = written?.includes('\0') ? null : written;
    // A bound may be wider than the column, or fall between two integers.
    if (type.kind === 'integer' || type.kind === 'decimal') return numberLiteral(String(text));
    if (type.kind === 'json') return sql`${text}::jsonb`;
    if (type.kind === 'array' && goesByText(type)) return sql`${postgres.parameter(type, text)}::text`;
    return postgres.parameter(goesByText(type) ? types.text : type, text);
  },
  rowList: (rows) => sql`values ${joinSql(rows)}`,
  equate(one, other) {
    const [first, second] = [one, other].map(({ type }) => type.traits?.collation);
    // Neither of two collations that were both named would give way.
    const chosen = first && second && first !== second ? sql` collate "default"` : sql``;
    return sql`${exact(one)}${chosen} = ${exact(other)}`;
  },
  standsForNull: () => undefined,
  sortable: (expression) =>
    expression.type.isTypable ? { ...expression, sql: exact(expression) } : orderable(expression),

  asText({ sql: value, type }) {
    if (type.kind === 'binary') return sql`encode(${value}, 'hex')`;
    // Patterns are not allowed under a case-blind collation, nor over text joined from several collations.
    return type.traits?.collation ? sql`(${value}::text collate "default")` : sql`${value}::text`;
  },
  concat: (texts) => sql`(${joinSql(texts, ' || ')})`,
  matches(text, sought, place) {
    const pattern = `${place === 'start' ? '^' : ''}${anyCasePattern(sought, escaped)}${place === 'end' ? '$' : ''}`;
    if (sought.includes('\0')) return NEVER;
    // The pattern stays, as a trigram index serves it. `coalesce` keeps the planner from counting the same condition
    // twice in its estimate, and `concat` makes the pattern look costly enough to be tried second.
    const isLikely = sql`coalesce(lower(${text} collate "C") like ${roughLike(sought, place)}, false)`;
    return sql`(${isLikely} and ${text} ~ concat(${pattern}::text))`;
  },
  fitsPattern: (text, pattern) => sql`${text} ~* ${pattern}::text`,
  literalFor: (type, text) => postgres.parameter(type, text),
  byteLength: (value) => sql`octet_length(${value})`,
  md5: (value) => sql`md5(${value})`,
  sum: ({ sql: value, type }) => (type.kind === 'float' ? sql`sum(${value}::text::float8)` : sql`sum(${value})`),
  average: ({ sql: value }, scale) =>
    scale === undefined ? sql`avg(${value})` : sql`round(avg(${value}), ${numberLiteral(scale)})`,
  extreme(which, expression) {
    const { sql: value, type } = orderable(expression);
    if (type.kind === 'boolean')
      return { sql: sql`${keyword(which === 'min' ? 'bool_and' : 'bool_or')}(${value})`, type };
    return { sql: sql`${keyword(which)}(${type.kind === 'uuid' ? sql`${value}::text collate "C"` : value})`, type };
  },
};
