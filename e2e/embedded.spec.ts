import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createBackdesk } from 'backdesk';
import express from 'express';
import connect from 'knex';
import { expect, test } from './support/test.ts';

test("mounted in an app, the panel goes by that app's sign-in", async ({ page, context, panel, expectRefusals }) => {
  expectRefusals(401);
  const site = mkdtempSync(path.join(tmpdir(), 'backdesk-host-'));
  const connection = { filename: path.join(site, 'shop.sqlite') };
  const knex = connect({ client: 'better-sqlite3', connection, useNullAsDefault: true });
  await knex.raw('CREATE TABLE tool (id INTEGER PRIMARY KEY, name TEXT)');
  await knex('tool').insert({ name: 'Awl' });
  const backdesk = await createBackdesk({
    site,
    knex,
    authenticate: ({ headers }) =>
      headers.cookie?.includes('who=ann') ? { id: 7, username: 'ann', groups: ['Editor'] } : undefined,
  });
  const server = express().use(express.json()).use('/ops/panel', backdesk.router).listen(0, '127.0.0.1');
  try {
    await once(server, 'listening');
    const url = `http://127.0.0.1:${Object(server.address()).port}`;
    async function signIn() {
      await expect(page.getByText('Sign in to the application')).toBeVisible();
      await context.addCookies([{ name: 'who', value: 'ann', url }]);
      await panel.button('Try again').click();
    }
    await page.goto(`${url}/ops/panel/com_db/tool`);
    await signIn();
    await panel.openRow('Awl');
    await panel.field('Name').fill('Adze');
    await context.clearCookies();
    await panel.press('Save');
    await signIn();
    await expect(panel.dialog).toBeHidden();
    await panel.save();
    expect(await knex('tool').pluck('name')).toEqual(['Adze']);
    await panel.button('Account: ann').click();
    await expect(page.getByRole('menuitem')).toHaveText(['Your account']);
  } finally {
    // The grid may still be asking for its total.
    await page.close();
    server.close().closeAllConnections();
    await Promise.all([backdesk.close(), knex.destroy()]);
    rmSync(site, { recursive: true, force: true });
  }
});
