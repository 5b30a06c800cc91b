// The program behind one connection to the user's SQLite file.
import BetterSqlite from 'better-sqlite3';
import { textOfBytes } from '../odd-text.ts';
import type { Stored } from '../sql.ts';
import { sqliteFunctions } from './sqlite-functions.ts';

export interface Statement {
  sql: string;
  bindings: Stored[];
}

/** Closes the open file, and names the next one. */
export interface Switch {
  file: string | undefined;
}

export type Outcome =
  { rows: unknown[] } | { changes: number; lastID: number | bigint } | { error: { message: string; code?: string } };

/** The driver frees a statement only when it is collected, and V8 does not see how much memory that would give back. */
const STATEMENTS_PER_COLLECTION = 5000;

let statements = 0;
let file: string | undefined;
let connection: BetterSqlite.Database | undefined;

function open(): BetterSqlite.Database {
  const database = new BetterSqlite(file, { fileMustExist: true, timeout: 15_000 });
  database.pragma('foreign_keys = on');
  // Without WAL, a writer whose cache spills locks readers out until it commits. This lets it hold 64 MB first.
  database.pragma('cache_spill = -64000');
  for (const [name, implementation] of Object.entries(sqliteFunctions)) {
    database.function(name, { deterministic: true, directOnly: true, safeIntegers: false }, implementation);
  }
  return database.defaultSafeIntegers(true);
}

const isReplaced = (value: unknown) => typeof value === 'string' && value.includes('\uFFFD');

/** The driver replaces bytes that are not UTF-8. Where it may have, our own statement is run again for the bytes. */
function withOddText(database: BetterSqlite.Database, { sql, bindings }: Statement, rows: Record<string, unknown>[]) {
  const names = Object.keys(rows[0] ?? {}).filter(
    (name) => /^c\d+$/.test(name) && rows.some((row) => isReplaced(row[name])),
  );
  if (names.length === 0 || !sql.startsWith('select') || database.pragma('encoding', { simple: true }) !== 'UTF-8')
    return rows;
  const again = `select *, ${names.map((name) => `cast(${name} as blob) as ${name}_bytes`).join()} from (${sql})`;
  return database
    .prepare<Stored[][], Record<string, unknown>>(again)
    .all(bindings)
    .map((row) => {
      for (const name of names) {
        const bytes = row[`${name}_bytes`];
        if (isReplaced(row[name]) && Buffer.isBuffer(bytes)) row[name] = textOfBytes(bytes);
      }
      return row;
    });
}

function run({ sql, bindings }: Statement): Outcome {
  try {
    if ((statements += 1) % STATEMENTS_PER_COLLECTION === 0) globalThis.gc?.();
    connection ??= open();
    const statement = connection.prepare<Stored[][], Record<string, unknown>>(sql);
    if (statement.reader) return { rows: withOddText(connection, { sql, bindings }, statement.all(bindings)) };
    const { changes, lastInsertRowid } = statement.run(bindings);
    return { changes, lastID: lastInsertRowid };
  } catch (error) {
    const code = error instanceof BetterSqlite.SqliteError ? error.code : undefined;
    return { error: { message: error instanceof Error ? error.message : String(error), code } };
  }
}

function switchTo(next: Switch): Outcome {
  connection?.close();
  [connection, file] = [undefined, next.file];
  return { rows: [] };
}

process.on('message', (message: Statement | Switch) =>
  process.send?.('sql' in message ? run(message) : switchTo(message)),
);
process.on('disconnect', () => connection?.close());
// A signal may reach the whole process group; the server ends us once it has finished its requests.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
