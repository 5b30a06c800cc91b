import type { Knex } from 'knex';
import { isRecord } from '../../shared/values.ts';
import { SetupError } from '../common/errors.ts';

/** A database as an app's own Knex knows it. */
export interface Borrowed {
  /** Names the dialect; for SQLite, it is the file. */
  address: string;
  /** Lays the app's way of reaching the server over our own settings. */
  adapt(ours: Knex.Config): Knex.Config;
}

const schemes: Record<string, string> = { postgresql: 'postgres', mysql: 'mysql', mariadb: 'mysql' };

/** Where the server is and who we are. Whatever else the app has set concerns its own queries. */
const reaching = 'connectionString uri host port socketPath localAddress stream database user password ssl authPlugins';

function reachingPart(settings: unknown): Record<string, unknown> {
  const given = isRecord(settings) ? settings : { connectionString: settings };
  const keys = [...reaching.split(' '), 'expirationChecker'];
  // Key by key, since Knex hides the password from anything that lists them.
  return Object.fromEntries(keys.flatMap((key) => (given[key] === undefined ? [] : [[key, given[key]]])));
}

/**
 * We need session settings, value parsers and time limits that would change the app's own queries, so its
 * connections are never used. Ours are opened in the same way as its are.
 */
export function borrow({ client }: Knex): Borrowed {
  const { connection, searchPath }: Knex.Config = client?.config ?? {};
  const kind = String(client?.dialect);
  if (!connection) throw new SetupError('knex must be a Knex instance that was given a connection.');
  if (kind === 'sqlite3') {
    const file = isRecord(connection) ? connection.filename : undefined;
    if (typeof file === 'string' && file !== '' && !file.includes(':memory:'))
      return { address: file, adapt: (ours) => ours };
    throw new SetupError('The SQLite database of knex must be a file, since other processes read it.');
  }
  if (!schemes[kind]) throw new SetupError(`Cannot open a ${kind} database. Use SQLite, PostgreSQL or MySQL.`);
  return {
    address: `${schemes[kind]}://knex/connection`,
    adapt(ours) {
      const own = Object.entries(isRecord(ours.connection) ? ours.connection : {}).filter(
        ([key]) => !reaching.split(' ').includes(key),
      );
      const combined = (theirs: unknown) => ({ ...Object.fromEntries(own), ...reachingPart(theirs) });
      // A function may hand out passwords that expire.
      const provided =
        typeof connection === 'function' ? async () => combined(await connection()) : combined(connection);
      return { ...ours, searchPath, connection: provided };
    },
  };
}
