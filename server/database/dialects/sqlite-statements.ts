import type BetterSqlite from 'better-sqlite3';
import type { Knex } from 'knex';

const MOST_KEPT = 200;

function keepStatements(connection: BetterSqlite.Database): void {
  const prepareAnew = connection.prepare.bind(connection);
  const kept = new Map<string, BetterSqlite.Statement>();
  function prepare(text: string): BetterSqlite.Statement {
    const statement = kept.get(text) ?? prepareAnew(text);
    if (kept.size >= MOST_KEPT) kept.clear();
    if (text.startsWith('select')) kept.set(text, statement);
    return statement;
  }
  Object.assign(connection, { prepare });
}

/** Every request looks up its sign-in, and compiling those statements takes longer than running them. */
export function keepingStatements(config: Knex.Config): Knex.Config {
  const afterCreate = (connection: BetterSqlite.Database, done: (error?: unknown) => void) => {
    keepStatements(connection);
    config.pool?.afterCreate?.(connection, done);
  };
  return { ...config, pool: { ...config.pool, afterCreate } };
}
