import { tableWith, type Framework } from './conventions.ts';

export const laravel: Framework = (tables) => {
  const marker = tableWith(tables, /migrations$/, 'migration', 'batch');
  return (
    marker && {
      name: 'Laravel',
      marker: marker.name,
      prefix: marker.name.slice(0, -'migrations'.length),
      unlisted: /^migrations$/,
      tucked:
        /^(telescope_|pulse_)|^(jobs|job_batches|failed_jobs|cache|cache_locks|sessions|password_resets|password_reset_tokens|personal_access_tokens)$/,
      hash: '$2y$12$',
      dateForm: '2000-01-01 00:00:00',
      stampsInUtc: true,
      tables: {
        failed_jobs: { columns: { failed_at: { stamp: { on: 'created' } } } },
        notifications: { columns: { id: { generate: 'uuid' } } },
        jobs: { columns: { available_at: { stamp: { on: 'created' } } } },
      },
    }
  );
};
