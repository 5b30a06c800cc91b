import { describe, expect, it, onTestFinished } from 'vitest';
import { signIn } from '../support/client.ts';
import { createDatabase, dialects } from '../support/databases.ts';
import { books, library } from '../support/library.ts';
import { aSite, PASSWORD } from '../support/site.ts';

const accessXml = `<access component="com_library">
  <section name="component"><action name="core.edit" title="JACTION_EDIT"/><action name="library.lend" title="Lend books"/></section>
  <section name="author"><action name="library.pay" title="Pay"/></section></access>`;

describe.each(dialects)('administration with the system database on %s', (dialect) => {
  async function open(given = {}) {
    const system = dialect === 'sqlite' ? undefined : await createDatabase(dialect);
    onTestFinished(() => system?.drop());
    const site = await aSite(
      library({ files: { 'access.xml': accessXml }, ...given, options: { systemDb: system?.url } }),
    );
    const setRule = (client, query, group, action, setting) =>
      client.patch(`/api/admin/rules?${query}`, { changes: [{ group, action, setting }] });
    return { site, admin: site.admin, setRule };
  }

  it('manages users, a tree of groups and view levels, and logs each step', async () => {
    const { site, admin } = await open();
    const group = (await admin.post('/api/admin/groups', { name: 'Interns', parentId: await site.groupId('Viewer') }))
      .body;
    const level = (await admin.post('/api/admin/levels', { name: 'Staff only', groups: [group.id] })).body;
    const user = (
      await admin.post('/api/admin/users', {
        username: 'Zoë',
        password: PASSWORD,
        email: 'zoe@example.org',
        groups: [group.id],
      })
    ).body;
    expect((await books(await signIn(site.url, 'ZOË', PASSWORD)).query()).status).toBe(200);
    expect((await admin.get('/api/admin/users?search=example')).body).toEqual({ total: 1, users: [user] });
    expect((await admin.get('/api/admin/groups')).body.groups.at(-1)).toEqual({ ...group, members: 1 });

    const refusals = [
      await admin.post('/api/admin/users', { username: 'zoë' }),
      await admin.post('/api/admin/users', { username: 'x', password: 'short' }),
      await admin.patch(`/api/admin/users/${user.id}`, { timezone: 'Mars/Olympus' }),
      await admin.patch(`/api/admin/groups/${await site.groupId('Viewer')}`, { parentId: group.id }),
      await admin.post('/api/admin/levels', { name: 'staff ONLY' }),
    ];
    expect(refusals.map(({ body }) => Object.keys(body.error.fields)[0])).toEqual([
      'username',
      'password',
      'timezone',
      'parentId',
      'name',
    ]);
    expect([
      (await admin.delete(`/api/admin/groups/${await site.groupId('Viewer')}`)).status,
      (await admin.delete('/api/admin/levels/1')).status,
    ]).toEqual([409, 409]);

    for (const path of [`levels/${level.id}`, `groups/${group.id}`, `users/${user.id}`])
      expect((await admin.delete(`/api/admin/${path}`)).status).toBe(204);
    expect((await admin.post('/api/admin/users', { username: 'next' })).body.id).toBe(user.id + 1);
    const { entries } = (await admin.get('/api/admin/log?limit=8')).body;
    expect(entries.toReversed().map(({ event, actor, detail }) => `${event} ${actor}: ${detail}`)).toEqual([
      'group admin: Added Interns, inside Viewer.',
      'level admin: Staff only is for Interns.',
      'user admin: Added Zoë; groups: Interns.',
      'sign-in Zoë: By password.',
      'level admin: Removed Staff only.',
      'group admin: Removed Interns.',
      'user admin: Removed Zoë.',
      'user admin: Added next; groups: none.',
    ]);
  });

  it('shows each setting with its effective result, for the actions of access.xml too', async () => {
    const { site, admin, setRule } = await open();
    const [editor, manager] = [await site.groupId('Editor'), await site.groupId('Manager')];
    await setRule(admin, 'component=com_library', editor, 'core.edit', 'deny');
    const { actions, cells } = (await setRule(admin, 'component=com_library&view=book', manager, 'core.edit', 'allow'))
      .body;
    expect(cells.find(({ group, action }) => group === manager && action === 'core.edit')).toMatchObject({
      setting: 'allow',
      allowed: false,
      reason: 'The group Editor is denied core.edit on com_library.',
    });
    expect(actions.filter(({ name }) => name.startsWith('library'))).toEqual([
      { name: 'library.lend', title: 'Lend books' },
    ]);
    expect((await admin.get('/api/admin/rules?component=com_library&view=authors')).body.actions.at(-1).name).toBe(
      'library.pay',
    );
    await setRule(admin, 'component=com_library&view=books&record=01', editor, 'core.delete', 'allow');
    expect((await admin.get('/api/admin/assets')).body.records).toEqual([
      { component: 'com_library', view: 'Books', record: '1' },
    ]);
  });

  it('keeps the last super user, by whatever way they would be lost', async () => {
    const { site, admin, setRule } = await open();
    const supers = await site.groupId('Super Users');
    const attempts = [
      await admin.delete('/api/admin/users/1'),
      await admin.patch('/api/admin/users/1', { blocked: true }),
      await admin.patch('/api/admin/users/1', { groups: [] }),
      await admin.delete(`/api/admin/groups/${supers}`),
      await setRule(admin, '', supers, 'core.admin', 'inherit'),
      await setRule(admin, '', supers, 'core.admin', 'deny'),
    ];
    expect(new Set(attempts.map(({ body }) => body.error.code))).toEqual(new Set(['last_super_user']));
    const other = await site.user('other', 'Super Users');
    const each = await Promise.all([admin.delete(`/api/admin/users/${other.id}`), other.delete('/api/admin/users/1')]);
    expect(each.filter(({ status }) => status === 204)).toHaveLength(1);
  });

  it('lets nobody grant what they do not hold', async () => {
    const { site, setRule } = await open();
    const { id: deputies } = await site.group('Deputies', 'Editor');
    const { id: barred } = await site.group('Barred');
    await site.rule('Deputies', 'allow', 'core.users');
    await site.rule('Deputies', 'allow', 'core.admin', { component: 'com_library' });
    await site.rule('Barred', 'deny', 'core.delete');
    const deputy = await site.user('deputy', 'Deputies');
    const [viewer, held] = [await site.user('viewer', 'Viewer'), await site.user('held', 'Manager', 'Barred')];
    const [viewers, editors, managers, supers] = await Promise.all(
      ['Viewer', 'Editor', 'Manager', 'Super Users'].map(site.groupId),
    );
    const attempts = {
      joinSupers: await deputy.patch(`/api/admin/users/${deputy.id}`, { groups: [supers] }),
      makeManager: await deputy.post('/api/admin/users', { username: 'new', groups: [managers] }),
      takeOverAdmin: await deputy.patch('/api/admin/users/1', { password: 'a new password' }),
      resetAdmin: await deputy.delete('/api/admin/users/1/second-factor'),
      liftDeny: await deputy.patch(`/api/admin/users/${held.id}`, { groups: [managers] }),
      dropDenyingGroup: await deputy.delete(`/api/admin/groups/${barred}`),
      moveUnderSupers: await deputy.patch(`/api/admin/groups/${deputies}`, { parentId: supers }),
      joinLevel: await deputy.patch('/api/admin/levels/3', { groups: [deputies] }),
      allowDelete: await setRule(deputy, 'component=com_library', deputies, 'core.delete', 'allow'),
      siteRule: await setRule(deputy, '', viewers, 'core.edit', 'allow'),
    };
    expect(
      Object.entries(attempts)
        .filter(([, { status }]) => status !== 403)
        .map(([name]) => name),
    ).toEqual([]);
    expect([
      (await deputy.patch(`/api/admin/users/${viewer.id}`, { groups: [editors] })).status,
      (await setRule(deputy, 'component=com_library', viewers, 'core.edit', 'allow')).status,
    ]).toEqual([200, 200]);
  });

  it('says why, down to the rule that decided', async () => {
    const xml = `<model name="Books"><orm><access publish="enabled"/></orm></model>
      <view name="Books"><taskmap><task name="drop">remove</task></taskmap><acl><task name="remove">@publish</task></acl></view>`;
    const { site, admin } = await open({ xml, sql: 'UPDATE library_books SET enabled = 0 WHERE library_book_id = 3;' });
    const editor = await site.user('ed', 'Editor');
    await site.rule('Viewer', 'deny', 'core.edit', { component: 'com_library', view: 'Books', record: '2' });
    const why = async (task, record = '') =>
      (
        await admin.get(
          `/api/admin/why?user=${editor.id}&component=com_library&view=books&task=${task}&record=${record}`,
        )
      ).body;
    const last = ({ allowed, steps }) => [allowed, steps.at(-1)];
    expect(last(await why('edit', 1))).toEqual([true, 'The group Editor is allowed core.edit on the site.']);
    expect(last(await why('edit', 2))).toEqual([
      false,
      'The group Viewer is denied core.edit on record 2 of com_library / Books.',
    ]);
    expect(last(await why('read', 3))).toEqual([
      false,
      'But the record is hidden from this user by the access rule on its own enabled.',
    ]);
    expect((await why('drop')).steps).toEqual([
      '"drop" runs the task "remove".',
      'Every back-end request needs core.manage. The group Viewer is allowed core.manage on the site.',
      'The XML gives "remove" the rule "@publish".',
      'By default, "publish" needs core.edit.state.',
      'No rule allows core.edit.state on com_library / Books.',
    ]);
  });

  it('previews the panel as a user, read-only', async () => {
    const { site } = await open();
    const editor = await site.user('ed', 'Editor');
    const admin = await signIn(site.url, 'admin', PASSWORD);
    expect((await admin.post('/api/session/preview', { userId: editor.id })).body).toMatchObject({
      user: { username: 'ed' },
      previewedBy: { username: 'admin' },
    });
    expect((await books(admin).meta()).toolbar).toEqual((await books(editor).meta()).toolbar);
    const attempts = [
      await books(admin).update(1, { pages: 1 }),
      await admin.put(`${books(admin).base}/items/1/drafts/mine`, { pages: 1 }),
      await admin.post('/api/account/tokens', { name: 'x' }),
      await admin.get('/api/admin/users'),
    ];
    expect(attempts.map(({ status }) => status)).toEqual([403, 403, 403, 403]);
    expect((await admin.delete('/api/session/preview')).body.user.username).toBe('admin');
    expect((await books(admin).update(1, { pages: 1 })).status).toBe(200);
    expect((await admin.undo((await books(admin).history(1))[0].change.id)).status).toBe(200);
  });
});
