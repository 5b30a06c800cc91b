import type { Asset } from '../../shared/accounts.ts';
import { isRecord } from '../../shared/values.ts';
import type { Database } from '../database/database.ts';
import { isTimeZone } from '../database/moments.ts';
import { name, sql } from '../database/sql.ts';
import { ConflictError, SetupError } from '../common/errors.ts';
import { chunks } from '../common/lists.ts';
import { capitalise, pluralOf } from '../common/naming.ts';
import type { SystemDatabase } from '../system/system-database.ts';
import { writeLog } from './access-log.ts';
import type { Actor } from './actor.ts';
import { amend } from './administration.ts';
import { usernameKey, type Directory } from './directory.ts';
import { isBcrypt } from './passwords.ts';
import { assetKey, ruleRow, type Rule, type Rulebook } from './rulebook.ts';

export interface JoomlaSource {
  joomla: Database;
  prefix: string;
  /** Our name for the view that an asset such as `com_library.book.7` belongs to. */
  viewNamed(component: string, name: string): string | undefined;
}

type Row = Record<string, unknown>;

const tableNames = ['users', 'usergroups', 'user_usergroup_map', 'viewlevels', 'assets'] as const;

type Tables = Record<(typeof tableNames)[number], Row[]>;

const textIn = (row: Row, column: string) => (typeof row[column] === 'string' ? row[column] : '');

function jsonIn(row: Row, column: string): unknown {
  try {
    return typeof row[column] === 'string' ? JSON.parse(row[column]) : row[column];
  } catch {
    return undefined;
  }
}

async function readTables({ joomla, prefix }: JoomlaSource): Promise<Tables> {
  const existing = (await joomla.introspect()).tables.map(({ id }) => id);
  const missing = tableNames.find((table) => !existing.includes(prefix + table));
  if (missing) {
    const likely = existing.find((id) => id.endsWith('user_usergroup_map'))?.replace('user_usergroup_map', '');
    throw new SetupError(
      `There is no table ${prefix}${missing}.${likely === undefined || likely === prefix ? ' Is this a Joomla database?' : ` Try --prefix ${likely}`}`,
    );
  }
  const read = (table: string) => joomla.execute(sql`select * from ${name(prefix + table)}`);
  const [users = [], usergroups = [], user_usergroup_map = [], viewlevels = [], assets = []] = await Promise.all(
    tableNames.map(read),
  );
  return { users, usergroups, user_usergroup_map, viewlevels, assets };
}

async function raiseCounter(system: SystemDatabase, counter: string, rows: Row[]): Promise<void> {
  const highest = rows.reduce((most, { id }) => Math.max(most, Number(id)), 0);
  await system.table('counters').where({ name: counter }).where('value', '<', highest).update({ value: highest });
}

async function importGroups(
  system: SystemDatabase,
  rulebook: Rulebook,
  groups: Row[],
  report: string[],
): Promise<void> {
  const ids = new Set(groups.map(({ id }) => Number(id)));
  const seen = new Set<string>();
  for (const row of groups) {
    const id = Number(row.id);
    // Joomla lets groups under different parents share a name.
    const title = seen.has(textIn(row, 'title').toLowerCase())
      ? `${textIn(row, 'title')} (${id})`
      : textIn(row, 'title');
    seen.add(title.toLowerCase());
    const [holder, namesake] = [rulebook.groups.get(id), rulebook.findGroup(title)];
    if (holder && holder.name !== title && id > 1000)
      throw new ConflictError(
        `The group ${title} has the id ${id}, which is ${holder.name} here. Nothing was imported.`,
      );
    if (namesake && !ids.has(namesake.id)) {
      await system
        .table('groups')
        .where({ id: namesake.id })
        .update({ name: `${namesake.name} (Backdesk)` });
      report.push(`The group ${namesake.name} that was here is now called ${namesake.name} (Backdesk).`);
    }
    const parent = ids.has(Number(row.parent_id)) && Number(row.parent_id) !== id ? Number(row.parent_id) : null;
    await system.table('groups').insert({ id, name: title, parent_id: parent }).onConflict('id').merge();
  }
}

/** An account that is here under an imported id or name stays, with its password and groups, under another. */
async function makeRoom(
  system: SystemDatabase,
  id: number,
  username: string,
  importedIds: Set<number>,
  report: string[],
): Promise<void> {
  const holder = await system.table('users').where({ id }).first();
  if (holder && holder.username_key !== usernameKey(username)) {
    throw new ConflictError(
      `Joomla's user ${username} has the id ${id}, which is ${holder.username} here. Remove ${holder.username}, or import into a new system database. Nothing was imported.`,
    );
  }
  const namesake = await system
    .table('users')
    .where({ username_key: usernameKey(username) })
    .whereNot({ id })
    .first();
  if (!namesake) return;
  const renamed = `${namesake.username}.${importedIds.has(namesake.id) ? namesake.id : 'local'}`;
  await system
    .table('users')
    .where({ id: namesake.id })
    .update({ username: renamed, username_key: usernameKey(renamed) });
  report.push(`The user ${namesake.username} that was here is now called ${renamed}.`);
}

async function importUsers(
  system: SystemDatabase,
  { users, usergroups, user_usergroup_map: memberships }: Tables,
  report: string[],
): Promise<void> {
  const [userIds, groupIds] = [users, usergroups].map((rows) => new Set(rows.map(({ id }) => Number(id))));
  const needPassword: string[] = [];
  const hadSecondFactor: string[] = [];
  for (const row of users) {
    const [id, username, hash, params] = [
      Number(row.id),
      textIn(row, 'username'),
      textIn(row, 'password'),
      jsonIn(row, 'params'),
    ];
    await makeRoom(system, id, username, userIds ?? new Set(), report);
    const usable = isBcrypt(hash) || /^\$argon2id?\$/.test(hash);
    if (!usable) needPassword.push(username);
    if (textIn(row, 'otpKey')) hadSecondFactor.push(username);
    const [zone, language] = ['timezone', 'admin_language'].map((key) => (isRecord(params) ? textIn(params, key) : ''));
    const profile = {
      username,
      username_key: usernameKey(username),
      name: textIn(row, 'name') || username,
      email: textIn(row, 'email'),
      blocked: Number(Number(row.block) !== 0),
    };
    const first = {
      password_hash: usable ? hash : null,
      timezone: zone && isTimeZone(zone) ? zone : null,
      language: language || null,
      created_at: system.time(),
    };
    // A second import keeps a password that has been changed here since.
    await system
      .table('users')
      .insert({ id, ...profile, ...first })
      .onConflict('id')
      .merge(profile);
    await system
      .table('memberships')
      .where({ user_id: id })
      .whereIn('group_id', [...(groupIds ?? [])])
      .delete();
  }
  const links = memberships.map((row) => ({ user_id: Number(row.user_id), group_id: Number(row.group_id) }));
  for (const batch of chunks(
    links.filter((link) => userIds?.has(link.user_id) && groupIds?.has(link.group_id)),
    400,
  ))
    await system.table('memberships').insert(batch);
  const some = (names: string[]) =>
    `${names.slice(0, 10).join(', ')}${names.length > 10 ? ` and ${names.length - 10} more` : ''}`;
  if (needPassword.length > 0)
    report.push(
      `These have a password older than bcrypt, and need a new one (backdesk user passwd): ${some(needPassword)}.`,
    );
  if (hadSecondFactor.length > 0)
    report.push(`These had a second factor, and must set it up again: ${some(hadSecondFactor)}.`);
}

async function importLevels(system: SystemDatabase, { viewlevels, usergroups }: Tables): Promise<void> {
  const groupIds = usergroups.map(({ id }) => Number(id));
  for (const row of viewlevels) {
    const [id, listed] = [Number(row.id), jsonIn(row, 'rules')];
    await system
      .table('levels')
      .insert({ id, name: textIn(row, 'title') })
      .onConflict('id')
      .merge();
    await system.table('level_groups').where({ level_id: id }).whereIn('group_id', groupIds).delete();
    for (const group of groupIds.filter((each) => Array.isArray(listed) && listed.map(Number).includes(each))) {
      await system.table('level_groups').insert({ level_id: id, group_id: group });
    }
  }
}

function assetNamed(text: string, source: JoomlaSource): Asset | undefined {
  if (text.startsWith('root.')) return {};
  const [component, kind, ...record] = text.split('.');
  if (!component?.startsWith('com_')) return undefined;
  if (kind === undefined) return { component };
  return {
    component,
    view: source.viewNamed(component, kind) ?? capitalise(pluralOf(kind)),
    record: record.length > 0 ? record.join('.') : undefined,
  };
}

async function importRules(
  system: SystemDatabase,
  { assets, usergroups }: Tables,
  source: JoomlaSource,
): Promise<number> {
  const groupIds = usergroups.map(({ id }) => Number(id));
  let count = 0;
  for (const row of assets) {
    const [asset, byAction] = [assetNamed(textIn(row, 'name'), source), jsonIn(row, 'rules')];
    if (!asset || !isRecord(byAction)) continue;
    const rules = Object.entries(byAction).flatMap(([action, byGroup]) =>
      Object.entries(isRecord(byGroup) ? byGroup : {})
        .filter(([group, value]) => groupIds.includes(Number(group)) && value !== '' && value !== null)
        .map(([group, value]): Rule => ({ asset, action, group: Number(group), allow: Number(value) === 1 })),
    );
    await system
      .table('rules')
      .where({ asset: assetKey(asset) })
      .whereIn('group_id', groupIds)
      .delete();
    for (const batch of chunks(rules, 100)) await system.table('rules').insert(batch.map(ruleRow));
    count += rules.length;
  }
  return count;
}

/** Brings a Joomla site's users, groups, view levels and rules under their own ids, all or nothing. Gives its report. */
export async function importJoomla({ system }: Directory, actor: Actor, source: JoomlaSource): Promise<string[]> {
  const tables = await readTables(source);
  const { users, usergroups, viewlevels } = tables;
  return amend(system, actor, async (rulebook) => {
    const report: string[] = [];
    await importGroups(system, rulebook, usergroups, report);
    await importUsers(system, tables, report);
    await importLevels(system, tables);
    const rules = await importRules(system, tables, source);
    for (const [counter, rows] of Object.entries({ users, groups: usergroups, levels: viewlevels }))
      await raiseCounter(system, counter, rows);
    const summary = `Imported ${users.length} users, ${usergroups.length} groups, ${viewlevels.length} view levels and ${rules} rules.`;
    await writeLog(system, 'import', actor, summary);
    return [summary, ...report];
  });
}
