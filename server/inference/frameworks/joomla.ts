import { tableWith, type Framework } from './conventions.ts';

export const joomla: Framework = (tables) => {
  const marker = tableWith(tables, /extensions$/, 'extension_id', 'element', 'manifest_cache');
  const [created, modified] = [{ stamp: { on: 'created' } }, { stamp: { on: 'modified' } }] as const;
  return (
    marker && {
      name: 'Joomla',
      marker: marker.name,
      prefix: marker.name.slice(0, -'extensions'.length),
      unlisted: /^schemas$/,
      tucked:
        /^(finder_|update|ucm_|action_log|postinstall_)|^(assets|associations|history|overrider|user_keys|user_mfa)$/,
      central: ['content', 'categories', 'users', 'menu', 'modules', 'tags'],
      hash: '$2y$10$',
      storesEmptyText: true,
      tables: {
        '*': {
          links: {
            catid: 'categories',
            access: 'viewlevels',
            asset_id: 'assets',
            checked_out: 'users',
            client_id: null,
          },
          columns: {
            created_time: created,
            modified_time: modified,
            registerDate: created,
            hits: { isBookkeeping: true },
          },
        },
        content: { title: 'Articles', aliases: { slug: 'alias' } },
        users: { columns: { otpKey: { secret: 'token' }, otep: { secret: 'token' }, activation: { secret: 'token' } } },
        user_keys: { columns: { series: { secret: 'token' } } },
        user_mfa: { columns: { options: { secret: 'token' } } },
        user_usergroup_map: { links: { group_id: 'usergroups' } },
      },
    }
  );
};
