// The program behind one connection to the user's SQLite file.
import BetterSqlite from 'better-sqlite3';
import type { Stored } from '../sql.ts';
import { sqliteFunctions } from './sqlite-functions.ts';

export interface Statement {
  sql: string;
  bindings: Stored[];
}

export type Outcome =
  { rows: unknown[] } | { changes: number; lastID: number | bigint } | { error: { message: string; code?: string } };

let connection: BetterSqlite.Database | undefined;

function open(): BetterSqlite.Database {
  const database = new BetterSqlite(process.argv[2], { fileMustExist: true, timeout: 15_000 });
  database.pragma('foreign_keys = on');
  for (const [name, implementation] of Object.entries(sqliteFunctions)) {
    database.function(name, { deterministic: true, directOnly: true, safeIntegers: false }, implementation);
  }
  return database.defaultSafeIntegers(true);
}

function run({ sql, bindings }: Statement): Outcome {
  try {
    connection ??= open();
    const statement = connection.prepare(sql);
    if (statement.reader) return { rows: statement.all(bindings) };
    const { changes, lastInsertRowid } = statement.run(bindings);
    return { changes, lastID: lastInsertRowid };
  } catch (error) {
    const code = error instanceof BetterSqlite.SqliteError ? error.code : undefined;
    return { error: { message: error instanceof Error ? error.message : String(error), code } };
  }
}

process.on('message', (statement: Statement) => process.send?.(run(statement)));
process.on('disconnect', () => connection?.close());
// Ctrl+C reaches the whole process group; the server ends us once it has finished its requests.
process.on('SIGINT', () => undefined);
