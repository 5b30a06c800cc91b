import { hashSync } from 'bcryptjs';
import { describe, expect, it } from 'vitest';
import { backdesk } from '../support/cli.ts';
import { apiClient, signIn } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { books, library } from '../support/library.ts';
import { aSite, PASSWORD } from '../support/site.ts';

const terminalOf = (site) => (line, input) => backdesk(['user', ...line.split(' '), '--site', site.folder], { input });

describe('backdesk user', () => {
  it('manages accounts and tokens of a running site', async () => {
    const site = await aSite(library());
    const user = terminalOf(site);
    expect(await user('add ann --group editor --password-stdin', 'first password\n')).toMatchObject({
      status: 0,
      stdout: 'Added ann with the id 2.\n',
    });
    const browser = await signIn(site.url, 'ann', 'first password');
    const script = apiClient(site.url, {
      Authorization: `Bearer ${(await user('token ann --name job')).stdout.trim()}`,
    });
    expect((await books(script).remove(1)).status).toBe(403);
    await user('groups ann Manager');
    expect((await books(script).remove(1)).status).toBe(200);
    await user(`token ann --revoke ${/^(\w+) +job/m.exec((await user('token ann --list')).stdout)[1]}`);
    await user('passwd ann --password-stdin', 'second password');
    expect([(await script.get('/api/meta')).status, (await browser.get('/api/meta')).status]).toEqual([401, 401]);
    await user('block ann');
    expect((await user('list')).stdout).toMatch(/^2 +ann +ann +Manager +blocked$/m);
    expect((await user('log')).stdout).toContain('ann: groups: Manager.');
  });

  it('fails with one line, or with 2 for a wrong call', async () => {
    const user = terminalOf(await aSite(library()));
    expect(await user('add bo --group Editr --password-stdin', PASSWORD)).toMatchObject({
      status: 1,
      stderr: 'There is no group "Editr". Did you mean "Editor"?\n',
    });
    expect(await user('remove admin')).toMatchObject({
      status: 1,
      stderr: 'That would leave the site without a super user.\n',
    });
    expect((await user('add bo')).status).toBe(2);
  });

  it('recovers an administrator who is throttled, blocked, demoted and without their second factor', async () => {
    const site = await aSite(library());
    await site.site.system.table('users').update({ blocked: 1, totp_secret: 'A'.repeat(32) });
    await site.site.system.table('memberships').delete();
    for (let guess = 0; guess < 6; guess += 1)
      await site.guest.post('/api/session', { username: 'admin', password: 'guess' });
    await terminalOf(site)('recover admin --password-stdin', 'a fresh start');
    expect((await signIn(site.url, 'admin', 'a fresh start')).reply.body.user.superUser).toBe(true);
  });
});

const joomlaHash = hashSync('joomla secret', 4).replace('$2b$', '$2y$');
const joomla = `
  CREATE TABLE jos_users (id INT PRIMARY KEY, name VARCHAR(99), username VARCHAR(99), email VARCHAR(99), password VARCHAR(99), block SMALLINT, params TEXT);
  CREATE TABLE jos_usergroups (id INT PRIMARY KEY, parent_id INT, title VARCHAR(99));
  CREATE TABLE jos_user_usergroup_map (user_id INT, group_id INT);
  CREATE TABLE jos_viewlevels (id INT PRIMARY KEY, title VARCHAR(99), rules TEXT);
  CREATE TABLE jos_assets (id INT PRIMARY KEY, name VARCHAR(99), rules TEXT);
  INSERT INTO jos_users VALUES (42, 'Super User', 'admin', 'a@example.org', '${joomlaHash}', 0, '{}'),
    (43, 'Léa', 'lea', 'l@example.org', '${joomlaHash}', 0, '{"timezone":"Europe/Paris"}'),
    (44, 'Old', 'old', 'o@example.org', 'd2064d358136996bd22421584a7cb33e:salt', 0, ''), (45, 'Gone', 'gone', 'g@example.org', '${joomlaHash}', 1, '');
  INSERT INTO jos_usergroups VALUES (1, 0, 'Public'), (6, 1, 'Manager'), (8, 1, 'Super Users'), (10, 6, 'Librarians');
  INSERT INTO jos_user_usergroup_map VALUES (42, 8), (43, 10), (44, 6), (99, 6);
  INSERT INTO jos_viewlevels VALUES (1, 'Public', '[1]'), (7, 'Stacks', '[10]');
  INSERT INTO jos_assets VALUES (1, 'root.1', '{"core.admin":{"8":1},"core.edit":{"6":1},"core.delete":[]}'),
    (2, 'com_library', '{"core.manage":{"6":1}}'), (3, 'com_library.book.2', '{"core.edit":{"10":0}}'), (4, 'com_content', '');
  UPDATE library_books SET access = CASE library_book_id WHEN 1 THEN 7 WHEN 2 THEN 1 ELSE 3 END;`;

describe.each(dialects)('backdesk user import-joomla from %s', (dialect) => {
  it('brings users, groups, levels and rules under their ids, and can be run again', async () => {
    const site = await aSite(
      library({ dialect, sql: joomla, xml: '<model name="Books"><behaviors>Access</behaviors></model>' }),
    );
    const run = (flags) => terminalOf(site)(`import-joomla --db ${site.options.db} ${flags}`.trim());
    expect(await run('')).toMatchObject({ status: 1, stderr: 'There is no table users. Try --prefix jos_\n' });
    const { stdout } = await run('--from-prefix jos_');
    expect(stdout).toContain('Imported 4 users, 4 groups, 2 view levels and 4 rules.');
    expect(stdout).toMatch(
      /admin that was here is now called admin\.local[^]*need a new one \(backdesk user passwd\): old\./,
    );

    const lea = await signIn(site.url, 'lea', 'joomla secret');
    expect(lea.reply.body.user).toMatchObject({ id: 43, name: 'Léa', timezone: 'Europe/Paris' });
    expect((await books(lea).list()).items.map(({ title, $can }) => [title, $can.edit])).toEqual([
      ['Atlas', true],
      ['Birds', false],
    ]);
    expect((await signIn(site.url, 'admin', 'joomla secret')).reply.body.user).toMatchObject({
      id: 42,
      superUser: true,
    });
    await expect(signIn(site.url, 'gone', 'joomla secret')).rejects.toThrow('401');
    expect((await site.site.directory.findRow('lea')).password_hash).toMatch(/^\$argon2id\$/);

    const state = () =>
      Promise.all(
        ['users', 'groups', 'memberships', 'rules'].map(async (table) =>
          (await site.site.system.table(table)).map((row) => JSON.stringify(row)).toSorted(),
        ),
      );
    const before = await state();
    expect([(await run('--from-prefix jos_')).status, await state()]).toEqual([0, before]);
    expect((await site.admin.post('/api/admin/users', { username: 'next' })).body.id).toBe(46);
  });
});
