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

const MOST_KEPT = 100;
const LONGEST_KEPT = 4000;

const kept = new Map<string, BetterSqlite.Statement>();
let connection: BetterSqlite.Database | undefined;

function open(): BetterSqlite.Database {
  const database = new BetterSqlite(process.argv[2], { fileMustExist: true, timeout: 15_000 });
  database.pragma('foreign_keys = on');
  // Without WAL, a writer whose cache spills locks readers out until it commits. This lets it hold 64 MB first.
  database.pragma('cache_spill = -64000');
  for (const [name, implementation] of Object.entries(sqliteFunctions)) {
    database.function(name, { deterministic: true, directOnly: true, safeIntegers: false }, implementation);
  }
  return database.defaultSafeIntegers(true);
}

/** A bulk write repeats a few short statements. */
function prepare(sql: string): BetterSqlite.Statement {
  const statement = kept.get(sql) ?? (connection ??= open()).prepare(sql);
  if (kept.size === MOST_KEPT) kept.clear();
  if (sql.length <= LONGEST_KEPT && /^(insert|update|delete) /.test(sql)) kept.set(sql, statement);
  return statement;
}

function run({ sql, bindings }: Statement): Outcome {
  try {
    const statement = prepare(sql);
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
// A signal may reach the whole process group; the server ends us once it has finished its requests.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);
