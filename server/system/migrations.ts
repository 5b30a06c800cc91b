import type { Knex } from 'knex';

export type CreateTable = (name: string, define: (table: Knex.CreateTableBuilder) => void) => Promise<void>;

export interface Migration {
  name: string;
  up(create: CreateTable, knex: Knex): Promise<void>;
}

// Times are ISO 8601 text in UTC and flags are 0 or 1, which every database returns alike.
const time = (table: Knex.CreateTableBuilder, name: string) => table.string(name, 24);
const digest = (table: Knex.CreateTableBuilder, name: string) => table.string(name, 43);
const document = (table: Knex.CreateTableBuilder, name: string) => table.text(name, 'longtext');
const owner = (table: Knex.CreateTableBuilder, name: string, parent: string) =>
  table.integer(name).notNullable().references('id').inTable(`backdesk_${parent}`).onDelete('CASCADE').index();

const accounts: Migration = {
  name: '001_accounts',
  async up(create, knex) {
    await create('counters', (table) => {
      table.string('name', 40).primary();
      table.integer('value').notNullable();
    });
    await create('users', (table) => {
      table.integer('id').primary();
      table.string('username', 150).notNullable();
      table.string('username_key', 190).notNullable().unique();
      table.string('name', 400).notNullable();
      table.string('email', 320).notNullable();
      table.string('password_hash');
      table.smallint('blocked').notNullable().defaultTo(0);
      table.string('timezone', 64);
      table.string('language', 16);
      table.string('totp_secret');
      table.integer('totp_step').notNullable().defaultTo(0);
      digest(table, 'oidc_subject').unique();
      time(table, 'created_at').notNullable();
    });
    await create('groups', (table) => {
      table.integer('id').primary();
      table.integer('parent_id');
      table.string('name', 150).notNullable();
    });
    await create('memberships', (table) => {
      owner(table, 'user_id', 'users');
      owner(table, 'group_id', 'groups');
      table.primary(['user_id', 'group_id']);
    });
    await create('levels', (table) => {
      table.integer('id').primary();
      table.string('name', 150).notNullable();
    });
    await create('level_groups', (table) => {
      owner(table, 'level_id', 'levels');
      owner(table, 'group_id', 'groups');
      table.primary(['level_id', 'group_id']);
    });
    await create('rules', (table) => {
      digest(table, 'asset').notNullable();
      table.string('component');
      table.text('view');
      table.text('record');
      table.string('action', 120).notNullable();
      owner(table, 'group_id', 'groups');
      table.smallint('allow').notNullable();
      table.primary(['asset', 'action', 'group_id']);
    });
    await create('sessions', (table) => {
      digest(table, 'id').primary();
      owner(table, 'user_id', 'users');
      digest(table, 'csrf_token').notNullable();
      table.integer('preview_user_id');
      time(table, 'created_at').notNullable();
      time(table, 'seen_at').notNullable();
    });
    await create('tokens', (table) => {
      table.string('id', 16).primary();
      digest(table, 'hash').notNullable().unique();
      owner(table, 'user_id', 'users');
      table.string('name', 150).notNullable();
      time(table, 'created_at').notNullable();
      time(table, 'expires_at');
      time(table, 'used_at');
    });
    await create('recovery_codes', (table) => {
      digest(table, 'hash').primary();
      owner(table, 'user_id', 'users');
    });
    await create('one_time', (table) => {
      digest(table, 'id').primary();
      table.text('payload').notNullable();
      time(table, 'expires_at').notNullable();
    });
    await create('throttle', (table) => {
      table.string('key', 190).primary();
      table.integer('points').notNullable().defaultTo(0);
      table.bigInteger('expire');
    });
    await create('log', (table) => {
      table.increments('id');
      time(table, 'at').notNullable().index();
      table.string('event', 40).notNullable();
      table.string('actor', 150);
      table.string('address', 64);
      table.text('detail').notNullable();
    });
    await create('states', (table) => {
      digest(table, 'id').primary();
      owner(table, 'user_id', 'users');
      table.text('hash').notNullable();
      document(table, 'state').notNullable();
    });

    // Group ids start high, so that those of an imported Joomla site are free.
    const [viewer, editor, manager, superUsers] = [1001, 1002, 1003, 1004];
    await knex('backdesk_counters').insert(
      Object.entries({ revision: 1, users: 0, groups: superUsers, levels: 3 }).map(([name, value]) => ({
        name,
        value,
      })),
    );
    await knex('backdesk_groups').insert([
      { id: viewer, parent_id: null, name: 'Viewer' },
      { id: editor, parent_id: viewer, name: 'Editor' },
      { id: manager, parent_id: editor, name: 'Manager' },
      { id: superUsers, parent_id: null, name: 'Super Users' },
    ]);
    await knex('backdesk_levels').insert(
      ['Public', 'Registered', 'Special'].map((name, index) => ({ id: index + 1, name })),
    );
    await knex('backdesk_level_groups').insert(
      [
        [2, viewer],
        [2, superUsers],
        [3, manager],
        [3, superUsers],
      ].map(([level_id, group_id]) => ({ level_id, group_id })),
    );
    const grants = {
      'core.manage': viewer,
      'core.create': editor,
      'core.edit': editor,
      'core.edit.state': manager,
      'core.delete': manager,
      'core.admin': superUsers,
    };
    await knex('backdesk_rules').insert(
      Object.entries(grants).map(([action, group_id]) => ({ asset: 'site', action, group_id, allow: 1 })),
    );
  },
};

const history: Migration = {
  name: '002_history',
  async up(create) {
    await create('changes', (table) => {
      table.string('id', 36).primary();
      time(table, 'at').notNullable().index();
      table.integer('user_id');
      table.string('username', 150);
      table.string('component').notNullable();
      table.text('view').notNullable();
      table.string('task').notNullable();
      table.integer('records').notNullable();
      table.string('status', 12).notNullable().index();
      table.text('caveat');
      table.string('undone_by', 36);
      table.smallint('kept').notNullable().defaultTo(0);
    });
    await create('change_rows', (table) => {
      table.bigIncrements('id');
      table
        .string('change_id', 36)
        .notNullable()
        .references('id')
        .inTable('backdesk_changes')
        .onDelete('CASCADE')
        .index();
      digest(table, 'record').index();
      document(table, 'entry').notNullable();
    });
    // What belongs to a record but has no column in its table: translations, drafts and tags.
    await create('attachments', (table) => {
      digest(table, 'record').notNullable();
      digest(table, 'source').notNullable().index();
      table.string('kind', 16).notNullable();
      table.string('variant', 40).notNullable();
      document(table, 'content').notNullable();
      time(table, 'at').notNullable();
      table.primary(['record', 'kind', 'variant']);
    });
  },
};

const options: Migration = {
  name: '003_options',
  up: (create) =>
    create('options', (table) => {
      table.string('component', 190).notNullable();
      table.string('name', 190).notNullable();
      document(table, 'value').notNullable();
      table.primary(['component', 'name']);
    }),
};

const savedViews: Migration = {
  name: '004_saved_views',
  async up(create) {
    await create('saved_views', (table) => {
      digest(table, 'id').primary();
      owner(table, 'user_id', 'users');
      table.string('component').notNullable();
      table.text('view').notNullable();
      table.string('name', 200).notNullable();
      document(table, 'state').notNullable();
      table.smallint('shared').notNullable();
    });
    // No foreign key, since a view that the XML gives has no row.
    await create('pins', (table) => {
      owner(table, 'user_id', 'users');
      digest(table, 'saved_view_id').notNullable();
      table.smallint('pinned').notNullable();
      table.primary(['user_id', 'saved_view_id']);
    });
  },
};

const inference: Migration = {
  name: '005_inference',
  async up(create) {
    await create('evidence', (table) => {
      digest(table, 'id').primary();
      table.text('source').notNullable();
      document(table, 'content').notNullable();
    });
    await create('favourites', (table) => {
      owner(table, 'user_id', 'users');
      digest(table, 'view').notNullable();
      table.primary(['user_id', 'view']);
    });
  },
};

const design: Migration = {
  name: '006_design',
  async up(create, knex) {
    await create('designs', (table) => {
      table.integer('revision').primary();
      time(table, 'at').notNullable();
      table.string('username', 150);
      table.text('summary').notNullable();
      document(table, 'pieces').notNullable();
      document(table, 'changes').notNullable();
    });
    await knex.schema.alterTable('backdesk_users', (table) => void table.text('attributes'));
    await knex('backdesk_counters').insert({ name: 'design', value: 0 });
  },
};

/** Applied in order, each once. A released migration is never changed; a new one follows it. */
export const migrations: Migration[] = [accounts, history, options, savedViews, inference, design];
