import type { Page } from '@playwright/test';
import { TOTP } from 'otpauth';
import type { SessionReply } from '../shared/replies.ts';
import type { Panel, TestSite } from 'backdesk/testing';
import { expect, test } from './support/test.ts';

/** A user with the site's password and no group, for tests that change their own account. */
async function addUser({ request }: Page, site: TestSite, username: string): Promise<void> {
  const signIn = await request.post(`${site.url}/api/session`, {
    data: { username: 'admin', password: site.password },
  });
  const { csrfToken }: SessionReply = await signIn.json();
  const data = { username, password: site.password };
  await expect(
    await request.post(`${site.url}/api/admin/users`, { headers: { 'X-CSRF-Token': csrfToken }, data }),
  ).toBeOK();
}

async function setRule(panel: Panel, cell: RegExp, setting: string): Promise<void> {
  const button = panel.page.getByRole('button', { name: cell });
  await button.click();
  await panel.page.getByRole('menuitem', { name: setting }).click();
  await expect(button).toHaveText(setting);
}

test('a new group is restricted, and its member finds it so', async ({ page, panel, demo, expectRefusals }) => {
  expectRefusals(401, 403);
  await panel.open(demo, '/admin/groups');
  await panel.button('New group').click();
  await panel.field('Name').fill('Interns');
  await panel.field('Inside').click();
  await page.getByRole('option', { name: 'Editor' }).click();
  await panel.confirm('Save');
  await expect(panel.row('Interns')).toBeVisible();

  await panel.goToView('Permissions');
  await panel.field('Component').selectOption('Travel');
  await panel.field('View').selectOption('Travellers');
  await expect(page).toHaveURL(/view=Travellers/);
  await setRule(panel, /^Interns, Browse and read: /, 'Deny');
  await panel.field('View').selectOption('Countries');
  await expect(page.getByRole('button', { name: /set to deny/ })).toHaveCount(0);
  await setRule(panel, /^Interns, Create: /, 'Deny');

  await panel.goToView('Users');
  await panel.button('New user').click();
  await panel.field('Username').fill('ines');
  await panel.field('Password').fill('a password for ines');
  await panel.pick('Groups', 'Interns');
  await page.keyboard.press('Tab');
  await panel.confirm('Save');
  await expect(panel.row('ines')).toContainText('Interns');

  await panel.goToView('Access log');
  await panel.field('Event').selectOption('rule');
  await expect(panel.rows.first()).toContainText('Interns');

  await panel.signOut();
  await panel.signIn('ines', 'a password for ines');
  await panel.goToView('Countries');
  await expect(panel.toolbar.getByRole('button')).toHaveText(['Edit']);
  await expect(page.getByRole('link', { name: /^(Travellers|Users|Permissions)$/ })).toHaveCount(0);
  for (const path of ['/com_travel/Travellers', '/admin/users']) {
    await page.goto(demo.url + path);
    await panel.expectMessage('Not allowed');
  }
});

test('one record is closed to a group from its own screen', async ({ page, panel, demo }) => {
  await panel.open(demo, '/com_travel/Cities?q=nicosia');
  await panel.openRow('Nicosia');
  await page.getByRole('main').getByRole('link', { name: 'Permissions' }).click();
  await expect(panel.field('Record')).toHaveValue('Nicosia');
  await setRule(panel, /^Editor, Edit: /, 'Deny');

  await panel.open(demo, '/com_travel/Cities?q=nicosia', 'editor');
  await panel.row('Nicosia').getByRole('link').first().click();
  await expect(panel.title).toHaveText('Nicosia');
  await expect(page.getByRole('form')).toHaveCount(0);
});

test('"Why?" names the rule, and a preview shows the panel as that user has it', async ({ page, panel, demo }) => {
  await panel.open(demo, '/admin/why');
  await panel.pick('User', 'editor');
  const answer = page.getByRole('region', { name: 'Answer' });
  await expect(answer.getByRole('heading')).toHaveText('Allowed');
  await panel.field('Task').selectOption('remove');
  await expect(answer.getByRole('heading')).toHaveText('Refused');
  await expect(answer).toContainText('core.delete');

  await panel.button('Preview as this user').click();
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('Previewing as Editor');
  await panel.goToView('Cities');
  await expect(panel.rows).toHaveCount(25);
  await expect(panel.button('Delete')).toHaveCount(0);
  await panel.button('End preview').click();
  await expect(panel.field('User')).toHaveValue('editor');
});

test('users and levels are changed and removed, but not the last super user', async ({
  page,
  panel,
  demo,
  expectRefusals,
}) => {
  expectRefusals(409);
  async function remove(name: string) {
    await panel.button(`Actions for ${name}`).click();
    await page.getByRole('menuitem', { name: 'Remove' }).click();
    await panel.confirm('Remove');
  }
  await addUser(page, demo, 'leaver');
  await panel.open(demo, '/admin/users');
  await panel.button('leaver').click();
  await page.getByRole('switch', { name: 'Blocked' }).press('Space');
  await panel.confirm('Save');
  await expect(panel.row('leaver')).toContainText('Blocked');
  await remove('leaver');
  await expect(panel.row('leaver')).toHaveCount(0);
  await remove('admin');
  await panel.expectMessage('without a super user');

  await panel.goToView('View levels');
  await panel.button('New level').click();
  await panel.pick('Groups', 'Manager');
  await panel.field('Name').fill('Confidential');
  await panel.confirm('Save');
  await expect(panel.row('Confidential')).toContainText('Manager');
  await remove('Confidential');
  await expect(panel.row('Confidential')).toHaveCount(0);
});

test('a second factor is set up, asked for, and met by a recovery code', async ({
  page,
  panel,
  demo,
  expectRefusals,
}) => {
  expectRefusals(401);
  await addUser(page, demo, 'careful');
  await panel.open(demo, '/account', 'careful');
  await panel.button('Set up').click();
  await expect(page.getByRole('img', { name: 'QR code' })).toBeVisible();
  const secret = await panel.dialog.getByRole('code').innerText();
  await panel.field('Current password').fill(demo.password);
  await panel.field('Code').fill(new TOTP({ secret }).generate());
  await panel.confirm('Turn on');
  const codes = await page.getByRole('dialog', { name: 'Your recovery codes' }).getByRole('code').innerText();
  await panel.confirm('Done');

  await panel.signOut();
  await panel.signIn('careful', demo.password);
  await panel.field('Code').fill('not a code');
  await panel.button('Sign in').click();
  await expect(page.getByRole('alert')).toBeVisible();
  await panel.field('Code').fill(codes.split('\n')[0] ?? '');
  await panel.button('Sign in').click();
  await expect(panel.title).toHaveText('Home');
});

test('a user changes their password and zone, and makes and revokes a token', async ({
  page,
  panel,
  demo,
  request,
  expectRefusals,
}) => {
  expectRefusals(422);
  await addUser(page, demo, 'robin');
  await panel.open(demo, '/account', 'robin');
  await panel.button('Change password').click();
  await panel.field('Current password').fill('not my password');
  await panel.field('New password').fill('another long password');
  await panel.confirm('Change');
  await expect(panel.dialog).toContainText('This is not your password.');
  await panel.field('Current password').fill(demo.password);
  await panel.confirm('Change');
  await panel.expectMessage('Password changed.');

  await panel.pick('Time zone', 'Asia/Tokyo');
  await panel.button('Save profile').click();
  await panel.expectMessage('Profile saved.');

  await panel.button('New token').click();
  await panel.dialog.getByLabel('Name').fill('Nightly report');
  await panel.confirm('Create');
  const headers = { Authorization: `Bearer ${await panel.dialog.getByRole('code').innerText()}` };
  await panel.confirm('Done');
  const listed: { tokens: { createdAt: string }[] } = await (
    await page.request.get(`${demo.url}/api/account/tokens`)
  ).json();
  const inTokyo = new Date(listed.tokens[0]?.createdAt ?? '').toLocaleTimeString('en-GB', {
    timeStyle: 'short',
    timeZone: 'Asia/Tokyo',
  });
  await expect(panel.row('Nightly report')).toContainText(inTokyo);

  expect((await request.get(`${demo.url}/api/meta`, { headers })).status()).toBe(200);
  await panel.button('Revoke Nightly report').click();
  await panel.confirm('Revoke');
  await expect(page.getByText('No tokens.')).toBeVisible();
  expect((await request.get(`${demo.url}/api/meta`, { headers })).status()).toBe(401);
});
