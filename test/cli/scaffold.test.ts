import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { trustedContainer } from '../../server/container/trusted.ts';
import { openSite } from '../../server/site/site.ts';
import { viewMeta } from '../../server/screens/view-meta.ts';
import { Input } from '../../server/common/input.ts';
import { backdesk } from '../support/cli.ts';
import { library, librarySql } from '../support/library.ts';
import { aSite, prepareSite } from '../support/site.ts';

async function screensOf(options, component) {
  const site = await openSite(options);
  const screens = {};
  for (const view of site.backend.components.get(component).views.values()) {
    for (const task of ['browse', 'read', 'add', 'edit'])
      screens[`${view.name} ${task}`] = await viewMeta(
        trustedContainer(site, component).controller(view),
        new Input(task),
      );
  }
  await site.close();
  return screens;
}

describe('backdesk scaffold', () => {
  it('writes XML and strings that give the same screens as the scaffold in memory, and keeps edits', async () => {
    const { folder, database, remove } = await prepareSite({
      sql: `${librarySql} CREATE TABLE "odd & table" (id SERIAL KEY, "rev.no" TEXT, password TEXT);`,
    });
    onTestFinished(remove);
    const options = { site: folder, db: database.url };
    const scaffold = (...flags) =>
      backdesk(['scaffold', 'com_library', '--site', folder, '--db', database.url, ...flags]);
    const tables = ['--tables', 'books,authors,labels,library_books_labels,reviews,odd & table'];
    expect(await scaffold(...tables)).toMatchObject({ status: 0, stderr: '' });
    const home = path.join(folder, 'components/com_library');
    const [form, strings] = [
      path.join(home, 'backend/ViewTemplates/Labels/form.form.xml'),
      path.join(home, 'language/backend/en-GB/en-GB.com_library.ini'),
    ];
    expect(readFileSync(form, 'utf8')).toContain(
      '<form>\n  <fieldset name="details">\n    <field name="library_label_id"/>\n    <field name="title"/>',
    );
    expect(readFileSync(strings, 'utf8')).toContain('COM_LIBRARY_BOOKS_LIBRARY_AUTHOR_ID_LABEL="Author"\n');
    const fromFiles = await screensOf(options, 'com_library');

    writeFileSync(form, '<form><!-- mine --></form>');
    writeFileSync(strings, 'COM_LIBRARY_TITLE_BOOKS="Mine"');
    expect((await scaffold(...tables)).stdout).toMatch(/^kept +\S+Labels\/form\.form\.xml$/m);
    expect([readFileSync(form, 'utf8'), readFileSync(strings, 'utf8').match(/^COM_LIBRARY_TITLE_BOOKS=.*/gm)]).toEqual([
      '<form><!-- mine --></form>',
      ['COM_LIBRARY_TITLE_BOOKS="Mine"'],
    ]);
    await scaffold('--force', '--tables', 'labels');
    expect(readFileSync(form, 'utf8')).toContain('<field name="title"/>');

    for (const each of ['backend/ViewTemplates', 'language']) rmSync(path.join(home, each), { recursive: true });
    expect([Object.keys(fromFiles).length, fromFiles]).toEqual([24, await screensOf(options, 'com_library')]);
    expect((await scaffold('--tables', 'boks')).stderr).toContain('There is no table "boks"');
  });

  it('is done at start under saveScaffolding', async () => {
    const { folder } = await aSite(
      library({ xml: '<container><option name="saveScaffolding">1</option></container>' }),
    );
    expect(existsSync(path.join(folder, 'components/com_library/backend/ViewTemplates/Books/form.default.xml'))).toBe(
      true,
    );
  });
});
