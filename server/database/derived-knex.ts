import type { Knex } from 'knex';

/** The same Knex or transaction, whose builders go through another client. That is made from its own by `Object.create`. */
export function withClient(knex: Knex, client: object): Knex {
  const context: { client: object; queryBuilder(): Knex.QueryBuilder } = Object.create(Reflect.get(knex, 'context'));
  context.client = client;
  const start = Object.assign((table: string) => context.queryBuilder().table(table), { context });
  return Object.setPrototypeOf(start, knex);
}
