import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, startSite, test, type TestSite } from 'backdesk/testing';

const sql = `CREATE TABLE tool (id INTEGER PRIMARY KEY, name TEXT, size INTEGER, note TEXT);
  INSERT INTO tool VALUES (1, 'Awl', 2, NULL), (2, 'Saw', 13, 'sharp')`;

let folder: string;
let site: TestSite;

test.beforeAll(async () => {
  folder = mkdtempSync(path.join(tmpdir(), 'backdesk-site-'));
  cpSync(path.join(import.meta.dirname, 'sites/workshop'), folder, { recursive: true });
  site = await startSite({ site: folder, sql, watch: true, flags: ['--base-path', '/admin'] });
});

test.afterAll(async () => {
  await site.stop();
  rmSync(folder, { recursive: true, force: true });
});

function edit(file: string, from: string, to: string): void {
  const full = path.join(folder, 'overrides/com_db', file);
  writeFileSync(full, readFileSync(full, 'utf8').replace(from, to));
}

test('each kind of part is found by its place, and one that throws breaks only its own box', async ({
  page,
  panel,
}) => {
  await panel.open(site, '/');
  await expect(page.getByText('Largest: Saw')).toHaveCSS('font-style', 'italic');
  await expect(page.getByRole('link', { name: 'Workshop' }).locator('img')).toHaveJSProperty('naturalWidth', 40);

  await panel.goToView('Tool');
  await expect(panel.row('Awl!')).toContainText('Gauge 2');
  await expect(panel.row('Saw!')).toContainText(
    'This part failed: Unlucky (overrides/com_db/Form/Cell/Gauge.tsx:4)sharp',
  );
  await expect(panel.button('New')).toHaveCSS('border-radius', '0px');
  await panel.addFilter('Size');
  await panel.confirm('Even only');
  await panel.closeFilter();
  await panel.expectTotal(1);
  await panel.settled();
  await panel.tickRow('Awl!');
  await panel.press('Clone');
  await panel.expectTotal(2);

  await page.goto(`${site.url}/com_db/tool/read?id=2`);
  await panel.button('One more').click();
  await panel.expectMessage('1 tool copied.');
});

test('dev takes up .tsx, XML and classes as they are saved, and shows where they are wrong', async ({
  page,
  panel,
}) => {
  await panel.open(site, '/com_db/tool/edit?id=1');
  await panel.field('Note').fill('Typed');
  await expect(panel.field('Name')).toBeHidden();
  const model = path.join(folder, 'overrides/com_db/Model');
  cpSync(path.join(import.meta.dirname, 'sites/workshop/Refusing.ts'), path.join(model, 'tool.ts'));
  await expect(async () => {
    await panel.field('Note').fill(`Typed at ${Date.now()}`);
    await panel.press('Apply');
    await expect(panel.field('Note')).toHaveAccessibleDescription('Not today.', { timeout: 1000 });
  }).toPass();
  edit('Model/tool.ts', 'Not today', 'Nor now');
  await expect(async () => {
    await panel.press('Apply');
    await expect(panel.field('Note')).toHaveAccessibleDescription('Nor now.', { timeout: 1000 });
  }).toPass();
  await panel.press('Cancel');
  await panel.confirm('Discard changes');

  await expect(panel.rows.first()).toContainText('Gauge 2');
  let loads = 0;
  page.on('load', () => loads++);
  edit('Form/Cell/Gauge.tsx', '<span>Gauge', '<span<Size');
  await panel.expectMessage(/Gauge\.tsx:5:\d+/);
  edit('Form/Cell/Gauge.tsx', '<span<', '<span>');
  await expect(panel.rows.first()).toContainText('Size 2');

  edit('tool/form.default.xml', '<header name="note"/>', '<header name="note" label="Remark">');
  await panel.expectMessage(/form\.default\.xml:\d+:\d+/);
  edit('tool/form.default.xml', '"Remark">', '"Remark"/>');
  await expect(panel.button('Remark')).toBeVisible();
  await expect(page.getByText('The site has errors')).toBeHidden();
  expect(loads).toBe(0);
});
