import type { CatalogQuery } from '../dialect.ts';
import type { WriteAction } from '../schema.ts';

const ACTIONS: WriteAction[] = ['insert', 'update', 'delete'];
const NAME = '(?:`(?:[^`]|``)*`|\\*)';
const grantPattern = new RegExp(`^GRANT (.*?) ON (${NAME})\\.(${NAME}) TO `, 's');

const unquoted = (name: string) => name.slice(1, -1).replaceAll('``', '`').toLowerCase();

/** A grant on a whole database may name it by a LIKE pattern. */
function fits(pattern: string, database: string): boolean {
  const source = pattern.replace(/\\(.)|./gs, (piece, escaped?: string) =>
    piece === '%' ? '.*' : piece === '_' ? '.' : (escaped ?? piece).replace(/[$()*+.?[\\\]^{|}]/g, '\\$&'),
  );
  return new RegExp(`^${source}$`, 's').test(database);
}

/** By table: the writes that none of the connection's grants allows. Where they cannot be read, all are tried. */
export async function readDenials(query: CatalogQuery): Promise<(table: string) => WriteAction[] | undefined> {
  const [{ name: database = '' } = {}] = await query<{ name?: string }>('select lower(database()) as name');
  const lines = (await query<Record<string, string>>('show grants').catch(() => [])).flatMap((row) =>
    Object.values(row),
  );
  const grants = lines.flatMap((line) => {
    const [, privileges, schema = '', table = ''] = grantPattern.exec(line) ?? [];
    return privileges && (schema === '*' || fits(unquoted(schema), database)) ? [{ privileges, table }] : [];
  });
  return (name) => {
    const own = grants.filter(({ table }) => table === '*' || unquoted(table) === name.toLowerCase());
    const allows = (action: string) =>
      own.some(({ privileges }) => new RegExp(`(^|, )(ALL|${action})\\b`, 'i').test(privileges));
    const denied = ACTIONS.filter((action) => !allows(action));
    // We can read the table, so without that grant we have not seen them all.
    return allows('select') && denied.length > 0 ? denied : undefined;
  };
}
