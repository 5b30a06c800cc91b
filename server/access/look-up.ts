import type { SystemDatabase } from '../system/system-database.ts';

/** For the statements that every request runs: Knex takes longer to build one than the database to answer it. */
export async function lookUp<Row>({ database }: SystemDatabase, text: string, key: string | number): Promise<Row[]> {
  const rows = database.dialect.rowsOf(await database.knex.raw(text, [key]));
  return Array.isArray(rows) ? rows : [];
}
