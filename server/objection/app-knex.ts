// An application's classes are written for its own Knex, and run here on our connections.
import type { Knex } from 'knex';
import { isRecord } from '../../shared/values.ts';
import { withClient } from '../database/derived-knex.ts';
import { revealName } from '../database/sql.ts';

/** How the application's Knex respells names, as with Objection's `knexSnakeCaseMappers`. */
export type NameMappers = Pick<Knex.Config, 'wrapIdentifier' | 'postProcessResponse'>;

export function nameMappersOf(knex: Knex | undefined): NameMappers {
  const { wrapIdentifier, postProcessResponse }: Knex.Config = knex?.client?.config ?? {};
  return { wrapIdentifier, postProcessResponse };
}

/** The database's name for one that the application writes. */
export function realName({ wrapIdentifier }: NameMappers, name: string): string {
  return wrapIdentifier ? wrapIdentifier(name, (spelt) => spelt, undefined) : name;
}

/** The key under which the application's Knex hands over a column. */
export function spokenName({ postProcessResponse }: NameMappers, column: string): string {
  const [row]: unknown[] = [postProcessResponse?.([{ [column]: null }], undefined)].flat();
  return (isRecord(row) ? Object.keys(row)[0] : undefined) ?? column;
}

/** We read SQLite's integers as BigInts, so that none is rounded. An application expects numbers. */
function withNumbers(result: unknown): unknown {
  if (typeof result === 'bigint') return Number.isSafeInteger(Number(result)) ? Number(result) : result;
  if (Array.isArray(result)) return result.map(withNumbers);
  const isRow = isRecord(result) && Object.getPrototypeOf(result) === Object.prototype;
  return isRow ? Object.fromEntries(Object.entries(result).map(([key, value]) => [key, withNumbers(value)])) : result;
}

/** Our pool or transaction, with the application's name mappers. A name that we have shielded is the database's already. */
export function adaptKnex(knex: Knex, mappers: NameMappers): Knex {
  const ours: Knex.Config = knex.client.config;
  const config: Knex.Config = {
    ...ours,
    wrapIdentifier: (name, quote, context) =>
      (revealName(name) === name ? mappers : ours).wrapIdentifier?.(name, quote, context) ?? quote(name),
    postProcessResponse: (result, context) =>
      mappers.postProcessResponse ? mappers.postProcessResponse(withNumbers(result), context) : withNumbers(result),
  };
  return withClient(knex, Object.assign(Object.create(knex.client), { config }));
}
