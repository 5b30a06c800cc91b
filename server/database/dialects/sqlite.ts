import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from '../../common/errors.ts';
import { epochText, inDateForm } from '../date-forms.ts';
import type { Dialect, DriverError, Refusal } from '../dialect.ts';
import { anyCasePattern, roughLike } from '../letter-case.ts';
import { fitsInteger64, plainDigits } from '../numbers.ts';
import { bytesOfOddText, isOddText, readableText } from '../odd-text.ts';
import { isDated, isMoment, type ColumnType, type Expression } from '../schema.ts';
import { joinSql, keyword, numberLiteral, sql, type Sql, type Stored } from '../sql.ts';
import { ValueError, type Value } from '../values.ts';
import { toWire } from '../wire.ts';
import { sqlitePlanner } from './planners.ts';
import { introspectSqlite } from './sqlite-catalog.ts';
import { ownFileConfig, usersFileConfig } from './sqlite-client.ts';

const refusals: [code: RegExp, Refusal['reason']][] = [
  [/^SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY)/, 'duplicate'],
  [/^SQLITE_CONSTRAINT_FOREIGNKEY/, 'foreignKey'],
  [/^SQLITE_CONSTRAINT_NOTNULL/, 'missingValue'],
  [/^SQLITE_CONSTRAINT_CHECK/, 'check'],
  [/^SQLITE_CONSTRAINT_TRIGGER/, 'trigger'],
  [/^SQLITE_(CONSTRAINT_DATATYPE|MISMATCH|TOOBIG)/, 'badValue'],
  [/^SQLITE_(BUSY|LOCKED)/, 'contention'],
  [/^SQLITE_(READONLY|PERM)/, 'notAllowed'],
  [/^SQLITE_INTERRUPT/, 'timeout'],
  [/^SQLITE_(CANTOPEN|IOERR|FULL)/, 'away'],
];

function explain({ code = '', sqlMessage = '' }: DriverError): Refusal | undefined {
  // ON DELETE RESTRICT is reported as a trigger.
  if (sqlMessage === 'FOREIGN KEY constraint failed') return { reason: 'foreignKey' };
  if (/^cannot modify .* because it is a view$/s.test(sqlMessage)) return { reason: 'notAllowed' };
  const [, kind, lacking] = /^(?:no such|unknown) (function|collation)(?: sequence)?: (.*)$/.exec(sqlMessage) ?? [];
  if (lacking) return { reason: 'needsApplication', text: `the ${kind} ${lacking}` };
  if (sqlMessage === 'integer overflow') return { reason: 'badValue' };
  if (/^(too many|at most \d+ tables|Expression tree|parser stack)/.test(sqlMessage)) return { reason: 'tooComplex' };
  const reason = refusals.find(([pattern]) => pattern.test(code))?.[1];
  if (!reason) return undefined;
  const subject = /constraint failed: (.*)$/s.exec(sqlMessage)?.[1];
  if (reason === 'check') return { reason, constraint: /^\w+$/.exec(subject ?? '')?.[0] };
  const columns = subject?.split(', ').map((column) => column.slice(column.indexOf('.') + 1));
  return { reason, columns, text: reason === 'trigger' ? sqlMessage : undefined };
}

function toStored(type: ColumnType, value: Value): Stored {
  if (Array.isArray(value)) return JSON.stringify(value);
  if (typeof value === 'boolean') return BigInt(value);
  if (typeof value !== 'string') return value;
  // Half a surrogate pair in a user's text must not pass for one of our own.
  if (type.kind !== 'integer' && type.kind !== 'decimal')
    return isOddText(value) ? Buffer.from(value).toString() : value;
  return fitsInteger64(value) ? BigInt(value) : Number(value);
}

/** A column has a collation here only if it is one that we lack. */
const exact = ({ sql: value, type }: Expression): Sql =>
  type.traits?.collation ? sql`${value} collate binary` : value;

function existingFile(address: string): string {
  const file = path.resolve(address);
  if (!existsSync(file)) throw new SetupError(`There is no database file at ${file}.`);
  if (statSync(file).isDirectory()) throw new SetupError(`${file} is a folder, not a database file.`);
  return file;
}

export const sqlite: Dialect = {
  name: 'sqlite',
  nullsFirst: true,
  hasLooseDates: true,
  insertReturns: true,
  overridingIdentity: sql``,
  forUpdate: sql``,
  noDate: '1970-01-01 00:00:00',
  namedLock: () => undefined,
  types: {
    text: { kind: 'text', base: 'text' },
    integer: { kind: 'integer', base: 'integer' },
    decimal: { kind: 'decimal', base: 'numeric' },
    float: { kind: 'float', base: 'real' },
  },

  connection(address, options) {
    const file = address.replace(/^(sqlite3?|file):(\/\/)?/i, '');
    return options.own ? ownFileConfig(path.resolve(file)) : usersFileConfig(existingFile(file), options);
  },
  prepareOwnTable: () => undefined,
  scripts: {
    drivers: ['sqlite', 'sqlite3'],
    backslashEscapes: false,
    verbatim: (statement) => statement,
    withFullUnicode: (statement) => statement,
    declaredType: (table, column) => sql`select type from pragma_table_xinfo(${table}) where name = ${column}`,
    hasIndex: (table, index) => sql`select 1 from pragma_index_list(${table}) where name = ${index}`,
    lacksFullUnicode: () => undefined,
  },
  planner: sqlitePlanner,
  quote: (name) => `\`${name.replaceAll('`', '``')}\``,
  rowsOf: (reply) => reply,
  introspect: introspectSqlite,
  explain,

  output: (expression) => expression.sql,
  parameter: (_type, stored) =>
    typeof stored === 'string' && isOddText(stored) ? sql`cast(${bytesOfOddText(stored)} as text)` : sql`${stored}`,
  exact,
  decode(type, stored) {
    if (typeof stored === 'string') return toWire(type, readableText(stored));
    const isNumber = typeof stored === 'number' || typeof stored === 'bigint';
    if (isNumber && isDated(type)) return toWire(type, epochText(Number(stored)));
    // Decimals are floats here; 15 digits is what a float holds without noise.
    return toWire(
      type,
      type.kind === 'decimal' && typeof stored === 'number' ? Number(stored.toPrecision(15)) : stored,
    );
  },
  encode(type, value) {
    const stored = toStored(type, value);
    if (typeof value === 'string' && typeof stored === 'number' && plainDigits(stored.toPrecision(15)) !== value) {
      throw new ValueError('SQLite keeps only 15 significant digits of a decimal.');
    }
    if (type.dateForm && isDated(type) && typeof stored === 'string') return inDateForm(stored, type.dateForm);
    return type.kind === 'instant' && typeof stored === 'string' ? `${stored}Z` : stored;
  },

  // A column may hold its dates in several spellings. The usual one needs no call to our function.
  comparable({ sql: value, type }) {
    if (isMoment(type)) {
      return sql`(case when length(${value}) = 19 and substr(${value}, 11, 1) = ' ' then ${value} else backdesk_moment(${value}) end)`;
    }
    if (type.kind === 'date') {
      return sql`(case when length(${value}) = 10 and typeof(${value}) = 'text' then ${value} else substr(backdesk_moment(${value}), 1, 10) end)`;
    }
    if (type.kind === 'time') return sql`backdesk_time(${value})`;
    return type.traits?.untyped && type.kind === 'text' ? sql`cast(${value} as text)` : value;
  },
  operand: (type, value) => sqlite.parameter(type, toStored(type, value)),
  rowList: (rows) => sql`values ${joinSql(rows)}`,
  equate: (one, other) => sql`${exact(one)} = ${exact(other)}`,
  standsForNull: () => undefined,
  sortable: (expression) =>
    expression.type.mixesDateForms
      ? { sql: sqlite.comparable(expression), type: sqlite.types.text }
      : { ...expression, sql: exact(expression) },

  asText: ({ sql: value, type }) => (type.kind === 'binary' ? sql`lower(hex(${value}))` : sql`cast(${value} as text)`),
  concat: (texts) => sql`(${joinSql(texts, ' || ')})`,
  matches(text, sought, place) {
    const [atStart, atEnd] = [place === 'start', place === 'end'];
    const like = `${atStart ? '' : '%'}${sought.replace(/[!%_]/g, '!$&')}${atEnd ? '' : '%'}`;
    const pattern = `${atStart ? '^' : ''}${anyCasePattern(sought)}${atEnd ? '$' : ''}`;
    const slow = sql`backdesk_matches(${text}, ${pattern})`;
    const isLikely = sql`${text} like ${roughLike(sought, place)}`;
    if (!/^[ -~]*$/.test(sought)) return sql`(${isLikely} and ${slow})`;
    // LIKE knows the cases of ASCII alone, so only other text needs our slower function.
    return sql`(${isLikely} and (${text} like ${like} escape '!' or (length(${text}) <> octet_length(${text}) and ${slow})))`;
  },
  fitsPattern: (text, pattern) => sql`backdesk_matches(lower(${text}), ${pattern})`,
  literalFor: (_type, text) => sql`${text}`,
  byteLength: (value) => sql`octet_length(${value})`,
  md5: (value) => sql`backdesk_md5(${value})`,
  sum({ sql: value, type }) {
    if (type.kind !== 'decimal' || type.scale === undefined) return sql`sum(${value})`;
    // Floats that cancel out leave noise far below the column's scale.
    return sql`(case when typeof(sum(${value})) = 'real' then round(sum(${value}), ${numberLiteral(type.scale + 4)}) else sum(${value}) end)`;
  },
  average: ({ sql: value }, scale) =>
    scale === undefined ? sql`avg(${value})` : sql`round(avg(${value}), ${numberLiteral(scale)})`,
  extreme: (which, expression) => ({
    sql: sql`${keyword(which)}(${sqlite.comparable(expression)})`,
    type: expression.type,
  }),
};
