import { tableWith, type Framework } from './conventions.ts';

export const rails: Framework = (tables) => {
  // Other tools have a schema_migrations too, but with further columns.
  const marker =
    tableWith(tables, /^ar_internal_metadata$/) ??
    tables.find(({ name, id, columns }) => id === name && name === 'schema_migrations' && columns.length === 1);
  return (
    marker && {
      name: 'Rails',
      marker: marker.name,
      unlisted: /^(schema_migrations|ar_internal_metadata|data_migrations)$/,
      tucked:
        /^(active_storage_|action_(text|mailbox)_|solid_(queue|cache|cable)_|good_job|pg_search_|flipper_)|^(delayed_jobs|friendly_id_slugs|sessions|versions)$/,
      hash: '$2a$12$',
      dateForm: '2000-01-01 00:00:00.000000',
      stampsInUtc: true,
      tables: { '*': { columns: { type: { states: [] }, ancestry: { isBookkeeping: true } } } },
    }
  );
};
