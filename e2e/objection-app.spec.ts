import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { compareSync } from 'bcryptjs';
import Database from 'better-sqlite3';
import { expect, test } from './support/test.ts';

const password = 'a long password for tests';

test("an app's own Objection classes give the panel its relations, checks, filters and hooks", async ({
  page,
  panel,
  expectRefusals,
}) => {
  expectRefusals(422);
  const site = mkdtempSync(path.join(tmpdir(), 'backdesk-blog-'));
  const env = { ...process.env, PORT: '0', BACKDESK_SITE: site, BACKDESK_ADMIN_PASSWORD: password };
  const app = spawn(process.execPath, ['--import', 'tsx', 'examples/objection/app.ts'], {
    env,
    stdio: ['ignore', 'pipe', 2],
  });
  try {
    const [line]: unknown[] = await once(app.stdout ?? app, 'data');
    const url = /http\S+admin/.exec(String(line))?.[0] ?? '';
    const database = new Database(path.join(site, 'blog.sqlite'), { readonly: true });
    const row = (sql: string) => database.prepare<[], Record<string, string>>(sql).get() ?? {};
    await panel.open({ url, password }, '/com_db/authors/new');

    await panel.field('Name').fill('Noor Haddad');
    await panel.field('Email').fill('noor@example');
    await panel.field('Password').fill('short');
    await panel.press('Save');
    await expect(page.getByText('Enter at least 8 characters.')).toBeVisible();
    await panel.field('Password').fill('seven seas of rye');
    await panel.press('Save');
    await expect(page.getByText('Must match format "email".')).toBeVisible();
    await panel.field('Email').fill('noor@example.org');
    await panel.save();
    const author = row('SELECT * FROM authors WHERE id = 2');
    expect(compareSync('seven seas of rye', author.password_hash ?? '')).toBe(true);
    expect(author).toMatchObject({ role: 'writer', created_at: expect.stringMatching(/^20.*Z$/) });

    await panel.openRow('Noor Haddad');
    await panel.field('Name').fill('Noor H.');
    await panel.save();
    const edited = row('SELECT * FROM authors WHERE id = 2');
    expect([edited.password_hash, edited.updated_at === author.updated_at]).toEqual([author.password_hash, false]);

    await panel.goToView('Articles');
    await panel.press('New');
    await panel.field('Title').fill('Rye at home');
    await panel.pick('Author', 'Noor H.');
    await panel.pick('Topics', 'Bread');
    await page.keyboard.press('Escape');
    await panel.save();
    expect(row('SELECT permalink, written_by, topic FROM articles JOIN article_topics ON article = id')).toEqual({
      permalink: '/rye-at-home',
      written_by: 2,
      topic: 1,
    });

    await panel.expectTotal(3);
    await panel.addFilter('Published');
    await page.getByRole('radio', { name: 'Yes' }).check();
    await panel.expectTotal(1);
    await expect(panel.row('A loaf a day')).toContainText('Ines Duarte');
    database.close();
  } finally {
    await page.close();
    app.kill();
    await once(app, 'close');
    rmSync(site, { recursive: true, force: true });
  }
});
