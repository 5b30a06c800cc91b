import type { Framework } from './conventions.ts';

export const supabase: Framework = (tables) => {
  const has = (schema: string, name: string, column: string) =>
    tables.some(
      (table) => table.schema === schema && table.name === name && table.columns.some((each) => each.name === column),
    );
  if (!has('auth', 'users', 'encrypted_password') && !has('storage', 'objects', 'bucket_id')) return undefined;
  return {
    name: 'Supabase',
    marker: 'its auth or storage schema',
    schemas: {
      withheld:
        /^(auth|vault|pgsodium|pgsodium_masks|_realtime|_supavisor|_analytics|net|pgbouncer|supabase_functions)$/,
      unlisted: /^(storage|realtime|extensions|graphql|graphql_public|cron|pgmq|pgtle|supabase_migrations)$/,
    },
  };
};
