import { readFileSync, statSync, existsSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { eject } from '../../server/devtools/eject.ts';
import { openSite } from '../../server/site/site.ts';
import { partsOf } from '../../server/parts/build-parts.ts';
import { findParts } from '../../server/parts/find-parts.ts';
import { backdesk } from '../support/cli.ts';
import { backend, books, library } from '../support/library.ts';
import { writeFiles } from '../support/files.ts';
import { aSite } from '../support/site.ts';

const part = 'export default () => <p>Mine</p>;';

/** What the next start of the same site finds. */
async function reopened({ options }, work) {
  const site = await openSite(options);
  return Promise.resolve(work(site)).finally(() => site.close());
}

it('templates are found as forms are: overrides first, then by version suffix', async () => {
  const names = [
    'ViewTemplates/Books/default.tsx',
    'ViewTemplates/Books/default.j3.tsx',
    'ViewTemplates/Books/default.j4.tsx',
    'ViewTemplates/Books/form.tsx',
    '/overrides/com_library/Book/form.tsx',
    'View/Authors/tmpl/item.tsx',
    'ViewTemplates/Books/helper.tsx',
  ];
  const { site, folder } = await aSite(library({ files: Object.fromEntries(names.map((name) => [name, part])) }));
  expect(
    Object.fromEntries(findParts(folder, site.backend).map(({ name, file }) => [name, path.relative(folder, file)])),
  ).toEqual({
    'com_library/Books/browse': `${backend}/ViewTemplates/Books/default.j3.tsx`,
    'com_library/Books/edit': 'overrides/com_library/Book/form.tsx',
    'com_library/Authors/read': `${backend}/View/Authors/tmpl/item.tsx`,
  });
});

it.each([
  [{ color: 'mauve' }, 'must look like #0b7285'],
  [{ logo: 'gone.svg' }, 'The logo "gone.svg" is not a file'],
])('the setting %j is refused', (options, words) => expect(aSite({ options })).rejects.toThrow(words));

it('a site with no .tsx is not built', async () => {
  const { site, folder } = await aSite(library());
  expect((await partsOf(site, site.backend)).parts).toEqual([]);
  expect(existsSync(path.join(folder, '.backdesk/cache'))).toBe(false);
});

it('a type finds its component, which is built once, and again when something that it imports changes', async () => {
  const files = {
    'Form/Cell/Stars.tsx': `import './stars.css'; import { star } from '../../star.ts'; export default () => <b>{star}</b>;`,
    'star.ts': `export const star = '*';`,
    'Form/Cell/stars.css': `@import './gold.css';`,
    'Form/Cell/gold.css': `b { background: url(./star.svg) }`,
    'Form/Cell/star.svg': '<svg/>',
    'ViewTemplates/Books/form.default.xml':
      '<form type="browse"><fieldset><field name="pages" type="stars"/></fieldset></form>',
  };
  const first = await aSite(library({ files }));
  const { columns, diagnostics } = await books(first.admin).meta();
  expect([columns[0].part, diagnostics]).toEqual(['com_library/stars', []]);
  const build = async (site) => [
    (await partsOf(site, site.backend)).parts[0],
    statSync(path.join(first.folder, '.backdesk/cache/backend.json')).mtimeMs,
  ];
  const built = await build(first.site);
  expect((await first.guest.get(built[0].script)).text).toMatch(/from *"\.\.\/assets\/jsx-runtime/);
  expect(await reopened(first, build)).toEqual(built);
  let [last] = built;
  for (const [name, text] of [
    ['star.ts', `export const star = '+';`],
    ['Form/Cell/gold.css', 'i { background: url(./star.svg) }'],
    ['Form/Cell/star.svg', '<svg><g/></svg>'],
  ]) {
    writeFiles(first.folder, { [`${backend}/${name}`]: text });
    const [next] = await reopened(first, build);
    expect(next).not.toEqual(last);
    last = next;
  }
});

it('check names a .tsx that does not compile, a slot that does not exist and a faulty language file', async () => {
  const files = {
    'Form/Cell/Bad.tsx': '\nexport default <<;',
    'Slots/browse.left.tsx': part,
    '/language/fr.json': '{"Save": 1}',
  };
  const { options } = await aSite(library({ files }));
  const { stdout } = await backdesk(['check', '--site', options.site, '--db', options.db]);
  expect(stdout).toMatch(/fr\.json.*must be a text.*\n.*browse\.left\.tsx.*no such slot.*\n.*Bad\.tsx:2:.*\n3 errors/);
});

it('an ejected form gives the same screen, and an edited copy is not overwritten', async () => {
  const own = `import { Row } from './Row.tsx';\n${part}`;
  const site = await aSite(library({ files: { 'ViewTemplates/Books/item.tsx': own } }));
  const area = site.site.backend;
  const { file } = eject(area, 'com_library/books/form', {});
  const standing = await reopened(site, ({ backend: next }) =>
    next.components.get('com_library').views.find('books').form('edit'),
  );
  const shape = ({ name, attributes, children }) => ({
    name,
    attributes: { ...attributes },
    children: children.map(shape),
  });
  expect([standing.at.file, shape(standing)]).toEqual([
    file,
    shape(area.components.get('com_library').views.find('books').form('edit')),
  ]);

  writeFiles(path.dirname(file), { 'form.form.xml': '<form/>' });
  expect(eject(area, 'com_library/Books/form', {}).outcome).toBe('kept');
  expect(readFileSync(eject(area, 'com_library/Books/item', { tsx: true }).file, 'utf8')).toContain(
    `'../../../${backend}/ViewTemplates/Books/Row.tsx'`,
  );
  expect(() => eject(area, 'com_library/Books/list', {})).toThrow('It has default, form, item.');
});
