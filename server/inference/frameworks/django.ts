import { tableWith, type Framework } from './conventions.ts';

export const django: Framework = (tables, lookedUp) => {
  const types = tableWith(tables, /^django_content_type$/, 'id', 'app_label', 'model');
  const marker = tableWith(tables, /^django_migrations$/) ?? types;
  const tableById = new Map((types ? lookedUp(types) : []).map(([id, app, model]) => [id, `${app}_${model}`]));
  return (
    marker && {
      name: 'Django',
      marker: marker.name,
      unlisted: /^django_migrations$/,
      tucked: /^(django_|auth_permission$|celery_)/,
      hasAppLabels: true,
      hash: 'pbkdf2_sha256$1000000$',
      dateForm: '2000-01-01 00:00:00.000000',
      stampsInUtc: true,
      storesEmptyText: true,
      lookup: types && { table: types, columns: ['id', 'app_label', 'model'] },
      pairs: { kind: 'content_type_id', id: ['object_id', 'object_pk'], tableOf: (id) => tableById.get(id) },
      tables: {
        '*': { columns: { date_joined: { stamp: { on: 'created' } }, action_time: { stamp: { on: 'created' } } } },
        auth_user: { label: 'username' },
        django_content_type: { label: 'model' },
      },
    }
  );
};
