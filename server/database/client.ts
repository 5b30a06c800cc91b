// Knex's client, one level below its builders. Awaiting a builder sets up hooks and events that our statements have no
// use for, and that take longer than a small query does.
import type { Knex } from 'knex';

/** The part of the client that Knex's typings leave out. */
export interface Client {
  acquireConnection(): Promise<unknown>;
  releaseConnection(connection: unknown): unknown;
  query(connection: unknown, query: unknown): Promise<unknown>;
  _query(connection: unknown, query: unknown): Promise<unknown>;
  processResponse(query: unknown): unknown;
  cancelQuery(connection: unknown): Promise<unknown>;
}

export type Compiled = Pick<Knex.Sql, 'sql' | 'bindings'>;

/** Gives the driver's reply, as `knex.raw` does. */
export async function send(client: Client, { sql, bindings }: Compiled): Promise<unknown> {
  const connection = await client.acquireConnection();
  try {
    return client.processResponse(await client.query(connection, { method: 'raw', sql, bindings }));
  } finally {
    client.releaseConnection(connection);
  }
}

/** A transaction has one connection, and a driver may refuse a query while another runs on it. */
export function takeTurns(client: Client): void {
  const run = client._query.bind(client);
  let last: Promise<unknown> = Promise.resolve();
  client._query = (connection, query) => {
    const inTurn = () => run(connection, query);
    return (last = last.then(inTurn, inTurn));
  };
}
