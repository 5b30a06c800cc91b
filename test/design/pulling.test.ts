import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { trustedActor } from '../../server/access/actor.ts';
import { pullDesign } from '../../server/design/saving.ts';
import { randomFrom } from '../history/schemas.ts';
import { backdesk } from '../support/cli.ts';
import { library } from '../support/library.ts';
import { aSite } from '../support/site.ts';
import {
  aShop,
  at,
  designerOf,
  field,
  overridesIn,
  screensOf,
  secondServer,
  shopSql,
  validateOverrides,
} from './shop.ts';

const FILE = 'overrides/com_db/fof.user.xml';
const written = `<?xml version="1.0"?>
<!-- Our settings: größer & kleiner -->
<fof>
\t<common>
\t\t<!-- Sales -->
\t\t<model name='orders'>
\t\t\t<column name="margin"   write="core.admin" /> <!-- ask finance -->
\t\t</model>
\t</common>
</fof>
`;
const pull = ({ site }) => pullDesign(site.workshop, trustedActor, false);

it('diff shows a few lines for one field, and pull makes just that edit and empties the layer', async () => {
  const site = await aShop({ files: { [FILE]: written } });
  const run = (command) => backdesk(['design', command, '--site', site.folder, '--db', site.options.db]);
  await site.design.save(field('title', { label: 'Subject & more' }));
  const before = await screensOf(site.admin);
  const added = ['\t\t\t<column name="title">', '\t\t\t\t<field label="Subject &amp; more"/>', '\t\t\t</column>'];
  expect((await run('diff')).stdout.split('\n').filter((line) => /^[+-]\s/.test(line))).toEqual(
    added.map((line) => `+${line}`),
  );
  expect(overridesIn(site.folder)).toEqual({ 'com_db/fof.user.xml': written });
  expect((await run('pull')).stdout).toBe(`Wrote ${FILE}\n`);
  expect(overridesIn(site.folder)).toEqual({
    'com_db/fof.user.xml': written.replace('\t\t</model>', `${added.join('\n')}\n$&`),
  });
  expect(await screensOf(site.admin)).toEqual(before);
  expect((await run('diff')).stdout).toBe('');
});

it.each([
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['a byte order mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
])('a file saved with %s stays so', async (_, saved) => {
  const site = await aShop({ files: { [FILE]: saved(written) } });
  await site.design.save({ kind: 'unlink', ...at('orders'), column: 'carrier_id' });
  await pull(site);
  expect(readFileSync(path.join(site.folder, FILE))).toEqual(
    saved(written.replace('\t\t</model>', '\t\t\t<column name="carrier_id" relation="0"/>\n$&')),
  );
});

it('where each save is pulled, as under dev, undo puts the file back', async () => {
  const site = await aShop({ files: { [FILE]: written } });
  site.site.workshop.writesFiles = true;
  const { revision } = await site.design.save(field('margin', { label: 'Profit' }));
  expect(overridesIn(site.folder)['com_db/fof.user.xml']).toContain('label="Profit"');
  expect(site.site.design.pieces).toEqual([]);
  await site.design.save({ kind: 'undo', of: revision });
  expect(overridesIn(site.folder)).toEqual({ 'com_db/fof.user.xml': written });
});

it('a merging form changes only what it names, and check reports what it misses', async () => {
  const form = `<form merge="1">
    <field name="stage" type="List"><option value="open">Open</option></field>
    <field name="carrier_id" label="Sent by" after="title"/>
    <field name="margin" remove="1"/>
    <field name="buyer" before="nothing"/>
  </form>`;
  const site = await aShop({ files: { 'overrides/com_db/orders/form.form.xml': form } });
  const { schema, uiSchema } = await site.orders.meta('edit');
  expect(uiSchema.sections.flatMap(({ fields }) => fields)).toEqual([
    'title',
    'carrier_id',
    'stage',
    'region',
    'placed',
    'buyer',
    'customer_id',
    'id',
  ]);
  expect([schema.properties.carrier_id.title, (await site.orders.update(1, { stage: 'lost' })).status]).toEqual([
    'Sent by',
    422,
  ]);
  const { stdout, stderr } = await backdesk(['check', '--site', site.folder, '--db', site.options.db]);
  expect(stdout + stderr).toMatch(/form\.form\.xml:5.*no "nothing"/);
  validateOverrides(site.folder);
});

/** An edit as the screens would send it, with what they must show afterwards. */
async function randomEdit(random, site, design) {
  const shuffled = (list) =>
    list
      .map((each) => [random.pick([1, 2, 3, 4, 5, 6, 7]), each])
      .toSorted(([one], [other]) => one - other)
      .map(([, each]) => each);
  const some = (list) => shuffled(list).slice(0, random.pick([1, 2, 3, 5, 20]));
  const component = (await design.overview()).components[0];
  const address = { component: component.name, view: random.pick(component.views).name };
  const tableOf = () => design.table(address.view, address.component);
  const [table, text, coin] = [
    await tableOf(),
    random.pick(['One', 'T<w>o & "2"', 'Drei ü', 'JYES']),
    () => random.pick([true, false]),
  ];
  const edits = {
    field() {
      const { name } = random.pick(table.fields);
      const settings = random.pick([
        { label: text },
        { description: text },
        { description: '' },
        { hidden: coin() },
        { required: coin() },
        { readonly: coin() },
      ]);
      return [
        { column: name, settings },
        async () => (await tableOf()).fields.find((each) => each.name === name).settings,
        settings,
      ];
    },
    table() {
      const settings = {
        title: text,
        icon: random.pick(['', 'book']),
        hiddenButtons: coin() ? [] : [table.buttons[0].task],
      };
      return [{ settings }, async () => (await tableOf()).settings, settings];
    },
    layout() {
      const screen = random.pick(['edit', 'read'].filter((each) => table.layouts[each]));
      const { sections: present } = table.layouts[screen];
      const blank = { name: '?new', label: text, tab: '', half: false, folded: false };
      const sections = shuffled([...present, blank]).map((section) => ({
        ...section,
        tab: screen === 'edit' ? random.pick(['', 'A', 'B']) : section.tab,
        fields: [],
      }));
      for (const { name } of shuffled(present.flatMap(({ fields }) => fields)))
        random.pick(sections).fields.push({ name, ...(coin() && { width: 'full' }) });
      const wanted = sections
        .filter(({ fields }) => fields.length > 0)
        .map(({ label, tab, fields }) => ({ label, tab, fields }));
      return [{ screen, sections }, async () => (await tableOf()).layouts[screen].sections, wanted];
    },
    async grid() {
      const view = site.admin.view(`${address.component}/${address.view}`);
      const offered = (await view.meta()).columns;
      const columns = some(offered.map(({ name }) => name));
      const sort = some(offered.filter(({ sortable }) => sortable))
        .slice(0, 1)
        .map(({ name: path }) => ({ path, direction: 'DESC' }));
      const grid = { columns, pinned: [], totals: [], sort, groupBy: [], pageSize: random.pick([20, 50]), filters: '' };
      return [
        { grid },
        async () => (await view.meta()).columns.filter(({ hidden }) => !hidden).map(({ name }) => name),
        columns,
      ];
    },
    navigation() {
      const [top, inFolder, tucked] = [[], [], []];
      for (const { name } of shuffled(component.views)) random.pick([top, top, inFolder, tucked]).push(name);
      const navigation = {
        top,
        folders: inFolder.length > 0 ? [{ name: text, views: inFolder }] : [],
        tucked,
        hidden: [],
      };
      return [{ navigation }, async () => (await design.overview()).components[0].navigation, navigation];
    },
    async access() {
      const group = await site.groupId('Editor');
      const { name } = random.pick(
        table.fields.filter(({ isKey, settings }) => !isKey && !settings.secret).concat({ name: undefined }),
      );
      const access = {
        ...address,
        rights: random.pick([['read'], ['read', 'add', 'edit', 'delete'], ['read', 'edit']]),
        columns: name ? [{ name, access: random.pick(['read', 'hidden']) }] : [],
        rows: name && coin() ? [{ type: 'compare', namespace: name, operator: 'notEmpty' }] : [],
      };
      return [
        { group, tables: [access] },
        async () => (await design.access(group)).tables.find(({ view }) => view === address.view),
        access,
      ];
    },
    async dashboard() {
      const [old] = (await design.overview()).dashboards;
      const dashboard = {
        name: text,
        groups: [],
        home: coin() ? ['Editor'] : [],
        tiles: [{ ...address, type: 'list', title: text, state: 'q=a%26b', width: 'full' }],
      };
      return [{ name: old?.name, dashboard }, async () => (await design.overview()).dashboards, [dashboard]];
    },
  };
  const kind = random.pick(Object.keys(edits));
  const [edit, read, wanted] = await edits[kind]();
  return { edit: { kind, ...address, ...edit }, read, wanted };
}

const rounds = Array.from({ length: Number(process.env.DESIGN_ROUNDS ?? 2) }, (_, index) => index + 1);

describe.each([
  ['a plain database', () => ({ sql: shopSql })],
  ['a component with forms of its own', library],
])('random designs of %s', { timeout: 120_000 }, (_, given) => {
  it.each(rounds)('read back as they were set, and give the same screens after each pull: round %i', async (round) => {
    const [site, random] = [await aSite(given()), randomFrom(round)];
    const [design, editor] = [designerOf(site.admin), await site.user('editor', 'Editor')];
    const everything = async (clientOf = (user) => user) => [
      await screensOf(clientOf(site.admin)),
      await screensOf(clientOf(editor)),
    ];
    let saved = 0;
    for (let pulls = 0; pulls < 3; pulls += 1) {
      for (let count = 0; count < 7; count += 1) {
        const { edit, read, wanted } = await randomEdit(random, site, design);
        const { status, body } = await design.send(edit);
        if (status === 422 && /needs a value/.test(JSON.stringify(body))) continue;
        expect({ edit, error: body.error, found: await read() }).toMatchObject({ error: undefined, found: wanted });
        saved += 1;
      }
      const before = await everything();
      await pull(site);
      await site.site.workshop.latest();
      expect(await everything()).toEqual(before);
    }
    expect(await everything(await secondServer(site))).toEqual(await everything());
    expect([saved > 15, site.site.design.pieces]).toEqual([true, []]);
    validateOverrides(site.folder);
  });
});
