import { text } from 'node:stream/consumers';
import type { Command } from 'commander';
import { readLog, writeLog } from '../access/access-log.ts';
import { trustedActor } from '../access/actor.ts';
import { Directory } from '../access/directory.ts';
import { saveGroup } from '../access/groups.ts';
import { importJoomla } from '../access/joomla-import.ts';
import { disableSecondFactor } from '../access/second-factor.ts';
import { Throttle } from '../access/throttle.ts';
import { createToken, listTokens, revokeToken } from '../access/tokens.ts';
import { createUser, deleteUser, superUserGroups, updateUser } from '../access/users.ts';
import { NotFoundError, BadRequestError } from '../common/errors.ts';
import { suggest } from '../common/naming.ts';
import { connect } from '../database/database.ts';
import { Modules } from '../site/modules.ts';
import { resolveSettings } from '../site/read-settings.ts';
import type { SiteSettings } from '../site/settings.ts';
import { openSystemDatabase } from '../system/system-database.ts';
import { siteCommand, siteOptionsIn, wholeNumberUpTo, withSite, type SiteFlags } from './site-flags.ts';

interface Flags extends SiteFlags {
  group?: string[];
  attribute?: string[];
  parent?: string;
  name?: string;
  email?: string;
  days?: number;
  list?: boolean;
  revoke?: string;
  from?: string;
  fromPrefix?: string;
}

const actor = { ...trustedActor, address: 'terminal' };
const collect = (value: string, earlier: string[] = []) => [...earlier, value];
const readPassword = async () => (await text(process.stdin)).replace(/\r?\n$/, '');

/** Accounts need only the system database, so they can be mended while the data is away or the XML is broken. */
async function withDirectory(
  flags: Flags,
  work: (directory: Directory, settings: SiteSettings) => Promise<string>,
): Promise<void> {
  const settings = await resolveSettings(siteOptionsIn(flags), new Modules());
  const system = await openSystemDatabase(settings.systemDb, settings.clock);
  try {
    console.log(await work(new Directory(system), settings));
  } finally {
    await system.database.close();
  }
}

async function groupIds(directory: Directory, names: string[]): Promise<number[]> {
  const rulebook = await directory.rulebook();
  return names.map((name) => {
    const group = rulebook.findGroup(name);
    if (group) return group.id;
    throw new NotFoundError(
      `There is no group "${name}".${suggest(
        name,
        [...rulebook.groups.values()].map((each) => each.name),
      )}`,
    );
  });
}

function attributesIn(pairs: string[]): Record<string, string> {
  const read = (pair: string) => {
    const [, name, value = ''] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined) throw new BadRequestError(`Write an attribute as region=north, not as "${pair}".`);
    return [name.trim(), value] as const;
  };
  return Object.fromEntries(pairs.map(read));
}

function table(rows: string[][]): string {
  const width = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = (rows[0] ?? []).map((_, column) => width(column));
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

async function listUsers(directory: Directory): Promise<string> {
  const rulebook = await directory.rulebook();
  const rows = [['ID', 'Username', 'Name', 'Groups', 'Notes']];
  for (let start = 0, total = 1; start < total; start += 1000) {
    const page = await directory.search('', start, 1000);
    total = page.total;
    for (const { id, username, name, groups, blocked, hasSecondFactor, hasPassword } of page.users) {
      const notes = [blocked && 'blocked', hasSecondFactor && 'second factor', !hasPassword && 'no password'].filter(
        Boolean,
      );
      rows.push([
        String(id),
        username,
        name,
        groups.map((group) => rulebook.groupName(group)).join(', '),
        notes.join(', '),
      ]);
    }
  }
  return table(rows);
}

async function manageTokens(
  directory: Directory,
  username: string,
  { list, revoke, name = 'terminal', days }: Flags,
): Promise<string> {
  const { system } = directory;
  const user = await directory.get(username);
  if (revoke !== undefined) return revokeToken(system, actor, user, revoke).then(() => `Revoked ${revoke}.`);
  if (!list) return (await createToken(system, actor, user, { name, days })).secret;
  const tokens = await listTokens(system, user);
  return table([
    ['ID', 'Name', 'Expires', 'Last used'],
    ...tokens.map((token) => [token.id, token.name, token.expiresAt ?? 'never', token.usedAt ?? 'never']),
  ]);
}

/** Undoes everything that can keep an administrator out. */
async function recover(directory: Directory, settings: SiteSettings, username: string): Promise<string> {
  const password = await readPassword();
  const [superUsers] = superUserGroups(await directory.rulebook());
  const groups = superUsers === undefined ? undefined : [superUsers];
  const user = (await directory.find(username)) ?? (await createUser(directory, actor, { username, password }));
  await updateUser(directory, actor, user.id, { password, blocked: false, groups });
  if (user.hasSecondFactor) await disableSecondFactor(directory.system, actor, user);
  const throttle = new Throttle(directory.system, settings.throttle);
  await throttle.unlock(username);
  await throttle.unlockAddresses();
  await writeLog(directory.system, 'user', actor, `${user.username}: recovered as a super user.`);
  return `${user.username} is now a super user, unblocked, with the new password and no second factor.`;
}

export function userCommand(program: Command): void {
  const user = program
    .command('user')
    .description('manage accounts')
    .addHelpText('after', '\nExample:\n  backdesk user list --db shop.sqlite');
  const command = (usage: string, description: string, example: string) =>
    siteCommand(user, usage, description, example);
  const withPassword = (usage: string, description: string, example: string) =>
    command(usage, description, `echo "$PASSWORD" | backdesk user ${example} --password-stdin`).requiredOption(
      '--password-stdin',
      'read the password from standard input',
    );
  const change = (
    usage: string,
    description: string,
    work: (directory: Directory, id: number) => Promise<unknown>,
    done: string,
  ) =>
    command(`${usage} <name>`, description, `backdesk user ${usage} ann`).action((name: string, flags: Flags) =>
      withDirectory(flags, async (directory) =>
        work(directory, (await directory.get(name)).id).then(() => `${done} ${name}.`),
      ),
    );

  withPassword('add <name>', 'add a user', 'add ann --group Editor')
    .option('--group <name>', 'a group; repeat it for several', collect)
    .option('--attribute <name=value>', 'an attribute for row rules; repeat it for several', collect)
    .option('--name <name>', 'the name to show')
    .option('--email <address>', 'the email address')
    .action((username: string, flags: Flags) =>
      withDirectory(flags, async (directory) => {
        const fields = {
          username,
          name: flags.name,
          email: flags.email,
          attributes: attributesIn(flags.attribute ?? []),
          groups: await groupIds(directory, flags.group ?? []),
        };
        return `Added ${username} with the id ${(await createUser(directory, actor, { ...fields, password: await readPassword() })).id}.`;
      }),
    );
  command('add-group <name>', 'add a group, such as one that the XML names', 'backdesk user add-group Support')
    .option('--parent <name>', 'the group that it is inside')
    .action((name: string, flags: Flags) =>
      withDirectory(flags, async (directory) => {
        const [parentId] = await groupIds(directory, flags.parent === undefined ? [] : [flags.parent]);
        return `Added the group ${(await saveGroup(directory.system, actor, undefined, { name, parentId })).name}.`;
      }),
    );
  withPassword(
    'passwd <name>',
    'set a password, which signs the user out and ends their API tokens',
    'passwd ann',
  ).action((name: string, flags: Flags) =>
    withDirectory(flags, async (directory, settings) => {
      await updateUser(directory, actor, (await directory.get(name)).id, { password: await readPassword() });
      await new Throttle(directory.system, settings.throttle).unlock(name);
      return `Changed the password of ${name}.`;
    }),
  );
  withPassword('recover <name>', 'let a locked-out administrator in again', 'recover admin').action(
    (name: string, flags: Flags) => withDirectory(flags, (directory, settings) => recover(directory, settings, name)),
  );
  command('list', 'list the users', 'backdesk user list').action((flags: Flags) => withDirectory(flags, listUsers));
  command('groups <name> [groups...]', "set a user's groups", 'backdesk user groups ann Manager').action(
    (name: string, groups: string[], flags: Flags) =>
      withDirectory(flags, async (directory) => {
        await updateUser(directory, actor, (await directory.get(name)).id, {
          groups: await groupIds(directory, groups),
        });
        return `${name} is now in: ${groups.join(', ') || 'no group'}.`;
      }),
  );
  change('block', 'keep a user out', (directory, id) => updateUser(directory, actor, id, { blocked: true }), 'Blocked');
  change(
    'unblock',
    'let a blocked user in again',
    (directory, id) => updateUser(directory, actor, id, { blocked: false }),
    'Unblocked',
  );
  change('remove', 'remove a user', (directory, id) => deleteUser(directory, actor, id), 'Removed');
  change(
    'reset-second-factor',
    "switch off a user's second factor",
    async (directory, id) => disableSecondFactor(directory.system, actor, await directory.get(id)),
    'Switched off the second factor of',
  );
  command(
    'token <name>',
    'make an API token and print it, or list or revoke them',
    'backdesk user token ann --name reports --days 90',
  )
    .option('--name <name>', 'what the token is for')
    .option('--days <days>', 'how long it lasts (default: until revoked)', wholeNumberUpTo(3650))
    .option('--list', "list the user's tokens")
    .option('--revoke <id>', 'revoke one')
    .action((name: string, flags: Flags) => withDirectory(flags, (directory) => manageTokens(directory, name, flags)));
  command('log', 'print the latest sign-ins and changes of permissions', 'backdesk user log').action((flags: Flags) =>
    withDirectory(flags, async ({ system }) =>
      table(
        (await readLog(system, 0, 200)).entries
          .toReversed()
          .map((entry) => [entry.at, entry.event, entry.actor ?? '-', entry.address ?? '-', entry.detail]),
      ),
    ),
  );
  command(
    'import-joomla',
    'bring users, groups, view levels and rules from a Joomla database',
    'backdesk user import-joomla --db mysql://root@localhost/joomla --prefix jos_',
  )
    .option('--from <url>', "Joomla's database, where it is not --db")
    .option('--from-prefix <prefix>', 'its table prefix, where it is not --prefix')
    .action((flags: Flags) =>
      withSite({ ...flags, db: flags.db ?? flags.from }, async ({ directory, database, settings, backend }) => {
        const joomla =
          flags.from === undefined
            ? database
            : await connect(flags.from, { own: false, poolSize: 1, querySeconds: 600 });
        const viewNamed = (component: string, name: string) =>
          backend.components.get(component)?.models.find(name)?.name;
        try {
          console.log(
            (
              await importJoomla(directory, actor, { joomla, prefix: flags.fromPrefix ?? settings.prefix, viewNamed })
            ).join('\n'),
          );
        } finally {
          if (joomla !== database) await joomla.close();
        }
      }),
    );
}
