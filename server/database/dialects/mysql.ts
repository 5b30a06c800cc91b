import iconv from 'iconv-lite';
import type { Json } from '../../../shared/values.ts';
import type { Dialect, DriverError, Refusal } from '../dialect.ts';
import { anyCasePattern, roughLike } from '../letter-case.ts';
import { isDated, type ColumnType, type Expression } from '../schema.ts';
import { joinSql, keyword, name, numberLiteral, sql, type Sql, type Stored } from '../sql.ts';
import { ValueError, type Value } from '../values.ts';
import { toWire } from '../wire.ts';
import { introspectMysql, isSpatial } from './mysql-catalog.ts';
import { mysqlPlanner } from './planners.ts';
import { mysqlConnection } from './mysql-connection.ts';

const types = {
  text: { kind: 'text', base: 'varchar' },
  integer: { kind: 'integer', base: 'decimal' },
  decimal: { kind: 'decimal', base: 'decimal' },
  float: { kind: 'float', base: 'double' },
} satisfies Dialect['types'];

/** In characters. Text up to this long is sorted as it is, so that an index can serve. */
const LONGEST_KEY = 768;

const refusals: [numbers: number[], Refusal['reason']][] = [
  [[1062, 1586], 'duplicate'],
  [[1216, 1217, 1451, 1452], 'foreignKey'],
  [[1048, 1364], 'missingValue'],
  [[3819, 4025, 1369], 'check'],
  [[1264, 1265, 1267, 1270, 1271, 1292, 1366, 1406, 1525, 1690, 3140], 'badValue'],
  [[1116, 1117, 1139, 1436, 1473], 'tooComplex'],
  [[1644], 'trigger'],
  [[1142, 1143, 1288, 1290, 1348, 1393, 1395, 1471, 1792], 'notAllowed'],
  [[1205, 1213], 'contention'],
  [[1969, 3024], 'timeout'],
  [[1040, 1053, 1927], 'away'],
];

function explain({ errno = 0, code, message, sqlMessage = '', sqlState }: DriverError): Refusal | undefined {
  if (code === 'PROTOCOL_CONNECTION_LOST' || message.endsWith('is in closed state')) return { reason: 'away' };
  // SIGNAL may give any number at all.
  const reason = sqlState?.startsWith('45') ? 'trigger' : refusals.find(([numbers]) => numbers.includes(errno))?.[1];
  const constraint = /(?:for key '(?:[^']*\.)?|constraint [`'])([^`']*)[`']/i.exec(sqlMessage)?.[1];
  const column = /(?:column|field) (?:`[^`]*`\.)*[`']([^`']*)[`']/i.exec(sqlMessage)?.[1];
  const text = reason === 'trigger' ? sqlMessage : undefined;
  return reason && { reason, constraint, columns: column === undefined ? undefined : [column], text };
}

function parameter(type: ColumnType, stored: Stored): Sql {
  if (stored === null) return sql`null`;
  const text = String(stored);
  // A quoted number would be compared as a float.
  if (['integer', 'decimal', 'boolean'].includes(type.kind) && /^-?\d+(\.\d+)?$/.test(text)) return numberLiteral(text);
  if (type.base === 'float') return sql`cast(${stored} as float)`;
  // Converting the zero date is an error in a write.
  if (type.kind === 'instant' && !text.startsWith('0000'))
    return sql`coalesce(convert_tz(${stored}, '+00:00', @@session.time_zone), ${stored})`;
  if (!isSpatial(type)) return sql`${stored}`;
  const [, srid = '0', shape = text] = /^SRID=(\d+);(.*)$/s.exec(text) ?? [];
  return sql`st_geomfromtext(${shape}, ${numberLiteral(srid)})`;
}

function output({ sql: value, type }: Expression): Sql {
  if (type.kind === 'binary' || type.kind === 'text') return value;
  // A FLOAT is sent with six digits unless it is widened first.
  if (type.kind === 'float') return sql`(${value} + 0e0)`;
  if (type.base === 'bit') return sql`cast(${value} + 0 as char)`;
  if (isSpatial(type)) {
    return sql`concat(if(st_srid(${value}), concat('SRID=', st_srid(${value}), ';'), ''), st_astext(${value}))`;
  }
  // The session's zone is left alone: it decides what CURRENT_TIMESTAMP stores in a DATETIME.
  const moment = sql`coalesce(convert_tz(${value}, @@session.time_zone, '+00:00'), ${value})`;
  return sql`cast(${type.kind === 'instant' ? moment : value} as char)`;
}

function decode(type: ColumnType, stored: Stored): Json {
  if (typeof stored === 'number' && type.base === 'float') return shortestSingle(stored);
  if (typeof stored !== 'string') return toWire(type, stored);
  if (type.kind === 'array') return stored === '' ? [] : stored.split(',');
  return isDated(type) && stored.startsWith('0000-00-00') ? null : toWire(type, stored);
}

/** The shortest number that is the same single-precision float: 0.1, not 0.10000000149011612. */
function shortestSingle(number: number): number {
  const candidates = [6, 7, 8, 9].map((digits) => Number(number.toPrecision(digits)));
  return candidates.find((candidate) => Math.fround(candidate) === number) ?? number;
}

function toStored(type: ColumnType, value: Value): Stored {
  if (typeof value === 'boolean') return String(Number(value));
  return Array.isArray(value)
    ? (type.element?.choices ?? []).filter((choice) => value.includes(choice)).join(',')
    : value;
}

function asText(expression: Expression): Sql {
  const text = expression.type.kind === 'binary' ? sql`lower(hex(${expression.sql}))` : output(expression);
  return sql`convert(${text} using utf8mb4)`;
}

function sortable(expression: Expression): Expression {
  const { sql: value, type } = expression;
  // These sort by their position in the definition, but compare as text.
  if (['enum', 'set', 'bit'].includes(type.base)) return { sql: sql`(${value} + 0)`, type: types.integer };
  if (type.kind === 'instant') return { sql: value, type: { kind: 'datetime', base: 'datetime' } };
  if (type.kind === 'json' || type.kind === 'unknown') return { sql: shortened(asText(expression)), type: types.text };
  const isLong = /(text|blob)$/.test(type.base) || (type.length ?? 0) > LONGEST_KEY;
  return isLong ? { sql: shortened(value), type } : expression;
}

/** Only the start of a long value takes part in a sort, so a digest of the rest keeps different values apart. */
function shortened(value: Sql): Sql {
  // ASCII joins text of any character set, and leaves it its collation.
  return sql`concat(left(${value}, 255), convert(if(char_length(${value}) > 255, md5(${value}), '') using ascii))`;
}

/** Whether a character set has every character of this text. Of one that we do not know, only ASCII is sure. */
function canHold({ traits: { charset = 'utf8mb4' } = {} }: ColumnType, text: string): boolean {
  if (/^utf(8mb4|16|32)/.test(charset) || /^[ -~\t\r\n]*$/.test(text)) return true;
  if (/^(utf8|ucs2)/.test(charset)) return !/[\u{10000}-\u{10ffff}]/u.test(text);
  // What MySQL calls latin1 is Windows-1252.
  const encoding = charset === 'latin1' ? 'cp1252' : charset;
  const isKnown = /^(cp125\d|latin2|koi8[ru])$/.test(encoding) && !text.includes('\ufffd');
  return isKnown && iconv.decode(iconv.encode(text, encoding), encoding) === text;
}

function equate(one: Expression, other: Expression): Sql {
  const [first, second] = [one, other].map(({ type }) => type.traits?.collation);
  if (!first || !second || first === second) return sql`${one.sql} = ${other.sql}`;
  // Two collations of equal rank are an error to compare.
  const collation = second.startsWith('utf8mb4') ? second : first.startsWith('utf8mb4') ? first : 'utf8mb4_general_ci';
  return sql`convert(${one.sql} using utf8mb4) collate ${name(collation)} = ${other.sql}`;
}

export const mysql: Dialect = {
  name: 'mysql',
  nullsFirst: true,
  hasLooseDates: false,
  insertReturns: false,
  overridingIdentity: sql``,
  forUpdate: sql` for update`,
  noDate: '0000-00-00 00:00:00',
  namedLock(text) {
    // These locks are the whole server's, and outlive the transaction.
    const key = sql`md5(concat(database(), ${text}))`;
    return { take: sql`select get_lock(${key}, 25) as taken`, release: sql`select release_lock(${key})` };
  },
  types,

  connection: mysqlConnection,
  prepareOwnTable(table) {
    table.engine('InnoDB');
    table.charset('utf8mb4');
    table.collate('utf8mb4_bin');
  },
  scripts: {
    drivers: ['mysqli', 'mysql', 'pdomysql', 'mariadb'],
    backslashEscapes: true,
    verbatim: (statement) => statement,
    withFullUnicode: (statement) =>
      /^(create|alter) table/i.test(statement)
        ? statement.replace(/(\b(?:charset|character set|collate)[\s=]+'?utf8)(?!mb)/gi, '$1mb4')
        : statement,
    declaredType: (table, column) =>
      sql`select column_type from information_schema.columns where table_schema = database() and table_name = ${table} and column_name = ${column}`,
    hasIndex: (table, index) =>
      sql`select 1 from information_schema.statistics where table_schema = database() and table_name = ${table} and index_name = ${index}`,
    lacksFullUnicode: (table, column) =>
      column === ''
        ? sql`select 1 from information_schema.tables where table_schema = database() and table_name = ${table} and table_collation not like 'utf8mb4%'`
        : sql`select 1 from information_schema.columns where table_schema = database() and table_name = ${table} and column_name = ${column} and collation_name not like 'utf8mb4%'`,
  },
  planner: mysqlPlanner,
  quote: (text) => `\`${text.replaceAll('`', '``')}\``,
  rowsOf: (reply) => (Array.isArray(reply) ? reply[0] : undefined),
  introspect: introspectMysql,
  explain,

  output,
  parameter,
  exact: (expression) => expression.sql,
  decode,
  encode(type, value) {
    if (Array.isArray(value) && !value.every((item) => typeof item === 'string')) {
      throw new ValueError('A SET holds only its listed values.');
    }
    return toStored(type, value);
  },

  comparable(expression) {
    const { kind } = expression.type;
    if (kind === 'json') return sql`cast(json_extract(${expression.sql}, '$') as char)`;
    return kind === 'unknown' ? asText(expression) : expression.sql;
  },
  operand(type, value) {
    const stored = toStored(type, value);
    if (type.kind === 'json') return sql`cast(json_extract(${stored}, '$') as char)`;
    if (type.kind === 'unknown') return sql`${stored}`;
    // Text that the column's character set cannot hold is an error to compare, unless the column is widened.
    const needsWidening = typeof stored === 'string' && !canHold(type, stored);
    return needsWidening ? sql`convert(${stored} using utf8mb4) collate utf8mb4_bin` : parameter(type, stored);
  },
  // Inside a row, MariaDB does not convert a value to its column's character set.
  rowList: (rows, columns) =>
    columns.every(({ traits }) => (traits?.charset ?? 'utf8mb4') === 'utf8mb4') ? joinSql(rows) : undefined,
  equate,
  standsForNull: ({ sql: value, type }) => (isDated(type) ? sql`${value} < '0001-01-01'` : undefined),
  sortable,

  asText,
  concat: (texts) => sql`concat(${joinSql(texts)})`,
  matches(text, sought, place) {
    const pattern = `${place === 'start' ? '\\A' : ''}${anyCasePattern(sought)}${place === 'end' ? '\\z' : ''}`;
    return sql`(${text} collate utf8mb4_general_ci like ${roughLike(sought, place)} and ${text} collate utf8mb4_bin regexp ${pattern})`;
  },
  fitsPattern: (text, pattern) => sql`(${text} collate utf8mb4_general_ci regexp ${pattern})`,
  // The mask is not ASCII, and a column of a lesser character set could not hold it.
  literalFor: (type, text) => sql`${canHold(type, text) ? text : text.replace(/[^ -~]/g, '*')}`,
  byteLength: (value) => sql`length(${value})`,
  md5: (value) => sql`md5(${value})`,
  sum: ({ sql: value }) => sql`sum(${value})`,
  average: ({ sql: value, type }) => (type.kind === 'decimal' ? sql`avg(${value})` : sql`avg(${value} + 0e0)`),
  extreme: (which, { sql: value, type }) => ({
    sql: sql`${keyword(which)}(${type.base === 'bit' ? sql`${value} + 0` : value})`,
    type,
  }),
};
