import { mkdtempSync, rmSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { trustedActor } from '../../server/access/actor.ts';
import { saveGroup } from '../../server/access/groups.ts';
import { hashPassword } from '../../server/access/passwords.ts';
import { setRules } from '../../server/access/rules.ts';
import { createToken } from '../../server/access/tokens.ts';
import { createUser } from '../../server/access/users.ts';
import { trustedContainer } from '../../server/container/trusted.ts';
import { openSite } from '../../server/site/site.ts';
import { listen } from '../../server/http/listen.ts';
import { apiClient } from './client.ts';
import { createDatabase } from './databases.ts';
import { writeFiles } from './files.ts';
import { scratchRoot } from './scratch.ts';

export const PASSWORD = 'correct horse';

/** Hashing is slow on purpose, so all users share one. */
let passwordHash;

/** A site folder with its files, and a database with its tables. Nothing is started. */
export async function prepareSite({ dialect = 'sqlite', sql = '', files = {} } = {}) {
  const folder = mkdtempSync(path.join(scratchRoot, 'backdesk-test-'));
  writeFiles(folder, files);
  const database = await createDatabase(dialect, folder);
  const remove = async () => {
    await database.drop();
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    if (sql) await database.run(sql);
  } catch (error) {
    await remove();
    throw error;
  }
  return { folder, database, remove };
}

/** A real server on a free loopback port, over a database of its own. `admin` is a super user's client. */
export async function startSite(given = {}) {
  const { folder, database, remove } = await prepareSite(given);
  const logged = [];
  const options = {
    site: folder,
    db: database.url,
    port: 0,
    // Some tests count queries.
    schemaSeconds: 0,
    log: { write: (line) => logged.push(line) },
    ...given.options,
  };
  const site = await openSite(options).catch(async (error) => {
    await remove();
    throw error;
  });
  await site.sampler.settled();
  const server = await listen(site);
  const groupId = async (name) => (await site.directory.rulebook()).findGroup(name).id;

  /** Adds a user to groups, and gives a client that acts as them. */
  async function user(username, ...groups) {
    const account = await createUser(site.directory, trustedActor, {
      username,
      groups: await Promise.all(groups.map(groupId)),
    });
    passwordHash ??= hashPassword(PASSWORD);
    await site.system
      .table('users')
      .where({ id: account.id })
      .update({ password_hash: await passwordHash });
    const { secret } = await createToken(site.system, trustedActor, account, { name: 'test' });
    return { ...apiClient(server.url, { Authorization: `Bearer ${secret}` }), id: account.id, username, secret };
  }

  return {
    site,
    folder,
    options,
    logged,
    url: server.url,
    sql: database.run,
    admin: await user('admin', 'Super Users'),
    guest: apiClient(server.url),
    user,
    groupId,
    group: async (name, parent) =>
      saveGroup(site.system, trustedActor, undefined, { name, parentId: parent ? await groupId(parent) : null }),
    rule: async (group, setting, action, asset = {}) =>
      setRules(site.system, trustedActor, asset, [{ group: await groupId(group), action, setting }]),
    container: (name = 'com_db') => trustedContainer(site, name),
    async close() {
      await server.close();
      await site.close();
      await remove();
    },
  };
}

/** A site for this one test. */
export async function aSite(given) {
  const site = await startSite(given);
  onTestFinished(() => site.close());
  return site;
}

/** A site that the tests of a `describe` share. Its properties are there once they run. */
export function givenSite(given) {
  const shared = {};
  beforeAll(async () => void Object.assign(shared, await startSite(given)));
  afterAll(() => shared.close?.());
  return shared;
}

/** The files of a database with no components, with this inside `<common>` of its fof.user.xml. */
export const withXml = (common) => ({ 'overrides/com_db/fof.user.xml': `<fof><common>${common}</common></fof>` });
