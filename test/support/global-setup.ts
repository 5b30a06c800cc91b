import { randomBytes } from 'node:crypto';
import pg from 'pg';

/** Names this run's PostgreSQL databases, which workers hand from test to test, and drops them at its end. */
export default function setup() {
  const prefix = (process.env.TEST_DATABASE_PREFIX = `backdesk_test_${randomBytes(3).toString('hex')}_`);
  return async () => {
    if (!process.env.TEST_POSTGRES_URL) return;
    const server = new pg.Client(process.env.TEST_POSTGRES_URL);
    await server.connect();
    const { rows } = await server.query('SELECT datname FROM pg_database WHERE starts_with(datname, $1)', [prefix]);
    for (const { datname } of rows) await server.query(`DROP DATABASE ${datname} WITH (FORCE)`);
    await server.end();
  };
}
