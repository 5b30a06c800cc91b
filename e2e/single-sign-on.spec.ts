import { startProvider } from './support/oidc-provider.ts';
import { startSite } from 'backdesk/testing';
import { expect, test } from './support/test.ts';

test('guessing is throttled, and a provider signs a newcomer in', async ({ page, panel, expectRefusals }) => {
  expectRefusals(401, 429);
  const provider = await startProvider();
  provider.person = { sub: '1', preferred_username: 'ann', email: 'ann@example.org', email_verified: true };
  const site = await startSite({
    sql: 'CREATE TABLE note (id INTEGER PRIMARY KEY, title TEXT)',
    env: {
      BACKDESK_OIDC_ISSUER: provider.issuer,
      BACKDESK_OIDC_CLIENT_ID: 'panel',
      BACKDESK_OIDC_CLIENT_SECRET: 'shh',
      BACKDESK_OIDC_LABEL: 'Example ID',
      BACKDESK_OIDC_NEW_USER_GROUPS: 'Viewer',
      BACKDESK_THROTTLE_PER_ACCOUNT: '1',
    },
  });
  try {
    await page.goto(`${site.url}/com_db/note`);
    await panel.signIn('admin', 'a guess');
    await panel.expectMessage(/password/);
    await panel.signIn('admin', site.password);
    await panel.expectMessage(/Too many/);

    await page.getByRole('link', { name: 'Example ID' }).click();
    await expect(panel.title).toHaveText('Note');
    await expect(panel.button('New')).toHaveCount(0);
  } finally {
    await page.close();
    await site.stop();
    provider.stop();
  }
});
