import { describe, expect, it } from 'vitest';
import { formattedText, linkFor } from '../../shared/cell-text.ts';
import { books, classFile, library } from '../support/library.ts';
import { aSite, givenSite } from '../support/site.ts';

/** Each case is a layout of its own, with one field, in a list and in an edit form. */
const cases = {
  textLink:
    '<field name="title" url="index.php?option=com_library&amp;view=author&amp;id=[ITEM:LIBRARY_AUTHOR_ID]&amp;[TOKEN]=1"/>',
  ownLink: '<field name="pages" url="index.php?option=com_library&amp;view=book&amp;task=edit&amp;id=[ITEM:ID]"/>',
  outerLink: '<field name="title" url="https://example.org/?q=[ITEM:PARAMS]&amp;x=[ITEM:NOPE]"/>',
  unsafeLink: '<field name="title" url="[ITEM:PARAMS]"/>',
  format: '<field name="pages" format="%05u of [ITEM:PARAMS], 100%%"/>',
  empty: '<field name="modified_by" empty_replacement="JNONE" checkout="1"/>',
  title: '<field name="title" type="Title"/>',
  money:
    '<field name="price" type="Number" format_number="1" decimals="1" decimals_separator="," thousand_separator="." currency_symbol=" €" currency_position="after"/>',
  date: '<field name="created_on" type="Calendar" format="%a %d.%m.%Y %H:%M"/>',
  grouped:
    '<field name="params" type="GroupedList"><group label="Fiction"><option value="n">Novel</option></group></field>',
  radio:
    '<field name="pages" type="Radio" order="name" order_dir="desc"><option value="1">A</option><option value="2">B</option></field>',
  boxes: '<field name="params" type="Checkboxes"><option value="a">A</option><option value="b">B</option></field>',
  integer: '<field name="pages" type="Integer" first="10" last="30" step="10"/>',
  models:
    '<field name="params" type="Model" model="Labels" key_field="library_label_id" value_field="title" multiple="true"/>',
  level: '<field name="access" type="accesslevel"/>',
  group: '<field name="pages" type="UserGroup"/>',
  user: '<field name="created_by" type="User"/>',
  language: '<field name="language" type="Language"/>',
  zone: '<field name="params" type="Timezone"/>',
  country:
    '<field name="params" type="GenericList" source_class="Acme\\Select" source_method="getCountriesForHeader"/>',
  ownSource: '<field name="params" type="GenericList" source_class="Acme\\Select" source_method="getMoods"/>',
  phpSource:
    '<field name="params" type="GenericList" source_class="Acme\\Select" source_method="getOther"><option value="x">X</option></field>',
  sql: '<field name="pages" type="Sql" query="SELECT fee, name FROM #__library_authors" key_field="fee" value_field="name"/>',
  images: '<field name="params" type="ImageList" directory="images/covers"/>',
  phpType: '<field name="price" type="PriceBreakdown"/>',
  ownType: '<field name="pages" type="Stars"/>',
  buttons:
    '<field name="go" type="GroupedButton"><button text="Hide" listItemTask="unpublish"/><button text="Gone" listItemTask="nothing"/><button text="Open" url="index.php?view=book&amp;id=[ITEM:ID]"/></field>',
  state: '<field name="enabled" type="Published" show_trash="0"/>',
  rules: `<field name="access" type="List"><option value="1">One</option><option value="2">Two</option></field><field type="Spacer" label="More"/>
    <field name="params" required="1" showon="access:2" filter="cmd"/><field name="slug" validate="equals" field="params"/><field name="title" default="x"/>`,
};

const files = {
  ...Object.fromEntries(
    Object.entries(cases).flatMap(([name, field]) => [
      [
        `ViewTemplates/Books/form.${name}List.xml`,
        `<form type="browse"><fieldset name="items">${field}</fieldset></form>`,
      ],
      [`ViewTemplates/Books/form.${name}.xml`, `<form><fieldset>${field}</fieldset></form>`],
    ]),
  ),
  'ViewTemplates/Books/form.tabs.xml': `<form tabbed="1"><fieldset name="plain"><field name="slug"/></fieldset><fieldset name="a" class="tab-pane" label="First"><field name="title"/></fieldset>
    <fieldset name="b" class="tab-pane active" label="COM_LIBRARY_NO_SUCH_KEY"/><fieldset name="c" innertab="b" label="Inner"><field name="pages"/></fieldset></form>`,
  'OptionSource/getMoods.ts': "export default () => [{ value: 'calm', label: 'Calm' }]",
  'Form/Field/Stars.ts':
    "export default { control: (use, base) => ({ ...base, schema: { ...base.schema, maximum: 5 } }), cell: (use, base) => ({ ...base, type: 'stars' }) }",
  '/images/covers/a.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
  '/images/covers/notes.txt': '',
};

describe('field types', () => {
  const site = givenSite(
    library({
      files,
      sql: "UPDATE library_books SET params = 'a b/%s', price = 1234.55, created_on = '2031-03-01 23:30:00', created_by = 1;",
    }),
  );
  const meta = async (task, layout) =>
    (await site.admin.get(`/api/com_library/books/meta?task=${task}&layout=${layout}`)).body;
  async function cell(name) {
    const {
      columns: [column],
      query,
    } = await meta('browse', `${name}List`);
    const [item] = (await books(site.admin).list(query)).items;
    return { ...column, item, text: formattedText(column, item, 'Asia/Tokyo'), href: linkFor(column.link, item) };
  }
  async function control(name) {
    const { schema, uiSchema } = await meta('edit', name);
    const [field] = Object.keys(schema.properties);
    return {
      ...uiSchema.fields[field],
      schema: schema.properties[field],
      choices: schema.properties[field].oneOf
        ?.filter(({ title }) => title)
        .map((each) => `${each.const} ${each.title}`),
    };
  }

  it.each([
    ['textLink', { href: '/com_library/Authors/edit?id=1' }],
    ['ownLink', { opensRecord: true, href: undefined }],
    ['outerLink', { href: 'https://example.org/?q=a%20b%2F%25s&x=[ITEM:NOPE]' }],
    ['unsafeLink', { href: undefined }],
    ['format', { text: '00100 of a b/%s, 100%' }],
    ['empty', { text: 'None', lockedBy: 'locked_by' }],
    ['title', { note: { name: 'slug' }, item: { slug: 'atlas' } }],
    ['money', { text: '1.234,6 €' }],
    ['date', { text: 'Sun 02.03.2031 08:30' }],
    ['boxes', { type: 'choice', multiple: true }],
    ['models', { multiple: true, lookup: { view: 'Labels', value: 'library_label_id', label: 'title' } }],
    ['images', { type: 'image', text: 'images/covers/a b/%s' }],
    ['phpType', { type: 'decimal' }],
    ['ownType', { type: 'stars' }],
    [
      'buttons',
      {
        buttons: [
          { label: 'Hide', task: 'unpublish' },
          { label: 'Open', link: ['/com_library/Books/edit?id=', { path: '$id' }] },
        ],
      },
    ],
    ['state', { type: 'state', toggle: { publish: 'publish' } }],
  ])('show %s in a list', async (name, expected) => {
    expect(await cell(name)).toMatchObject(expected);
  });

  it.each([
    ['grouped', { choices: ['n Fiction: Novel'] }],
    ['radio', { widget: 'radio', choices: ['2 B', '1 A'] }],
    ['boxes', { widget: 'commaList', options: [{ value: 'a' }, { value: 'b' }] }],
    ['integer', { choices: ['10 10', '20 20', '30 30'] }],
    ['models', { widget: 'commaList', source: { view: 'Labels' } }],
    ['level', { choices: ['1 Public', '2 Registered', '3 Special'] }],
    ['group', { choices: expect.arrayContaining(['1002 Editor']) }],
    ['language', { choices: ['* All languages', 'en-GB British English'] }],
    ['zone', { choices: expect.arrayContaining(['America/New_York America/New York']) }],
    ['country', { choices: expect.arrayContaining(['FR France']) }],
    ['ownSource', { choices: ['calm Calm'] }],
    ['phpSource', { widget: 'text', choices: undefined }],
    ['sql', { choices: ['100 Ada', '250 Bo'] }],
    ['images', { choices: ['a.svg a.svg'] }],
    ['phpType', { widget: 'decimal' }],
    ['ownType', { schema: { maximum: 5 } }],
    ['state', { choices: ['1 Published', '0 Unpublished', '2 Archived'] }],
  ])('edit %s', async (name, expected) => {
    expect(await control(name)).toMatchObject(expected);
  });

  it("pick among the site's users, in views that have such a field and no others", async () => {
    const { source } = await control('user');
    const ask = (view, more) => site.admin.view(`com_library/${view}`).choices({ ...source, ...more });
    expect([
      (await ask('books', { only: '[1, 0]' })).body.choices,
      (await ask('books', { search: 'zz' })).body.choices,
      (await ask('labels')).status,
    ]).toEqual([[{ value: 1, label: 'admin' }], [], 403]);
  });

  it('require only what is shown, and apply filter and equals', async () => {
    const faults = async (fields) =>
      (await site.admin.post('/api/com_library/books/items?layout=rules', fields)).body.error?.fields;
    expect(await faults({ access: 1 })).toBeUndefined();
    expect(await faults({ access: 2 })).toEqual({ params: 'This field is required.' });
    expect(await faults({ access: 2, params: 'a b', slug: 'c' })).toEqual({
      params: 'Use only letters, digits, dots, hyphens and underscores.',
      slug: 'Enter the same as in Params.',
    });
    expect((await meta('add', 'rules')).uiSchema.fields.params).toMatchObject({
      caption: 'More',
      showOn: [{ field: 'access', values: ['2'] }],
    });
  });

  it('go in tabs, with no raw key for a title', async () => {
    expect((await meta('edit', 'tabs')).uiSchema).toMatchObject({
      activeTab: 'B',
      sections: [{ fields: ['slug'] }, { tab: 'First' }, { tab: 'B', label: 'Inner' }],
    });
  });

  it('that need PHP are reported', () => {
    const messages = site.site.diagnostics.all.map(({ message }) => message).join('\n');
    expect(messages).toMatch(/no field type "PriceBreakdown".*Form\/Field\/PriceBreakdown\.ts to define it\.$/m);
    expect(messages).toContain('no option source "getOther"');
  });

  it('show images from the media folders alone, sandboxed', async () => {
    const image = await site.admin.get('/media/images/covers/a.svg');
    expect([image.status, image.headers.get('content-security-policy')]).toEqual([
      200,
      expect.stringContaining('sandbox'),
    ]);
    for (const path of ['images/covers/notes.txt', 'images/..%2F.backdesk%2Fsystem.sqlite', 'images/covers'])
      expect((await site.admin.get(`/media/${path}`)).status).toBe(404);
  });
});

describe('languages and options', () => {
  const config = `<config><fieldset name="loans" label="COM_LIBRARY_LOANS">
      <field name="days" type="number" default="14" min="1" label="COM_LIBRARY_DAYS"/>
      <field name="fines" type="radio" default="0"><option value="0">JNO</option><option value="1">JYES</option></field>
      <field name="key" type="password" showon="fines:1"/></fieldset>
    <fieldset name="permissions"><field name="rules" type="rules"/></fieldset></config>`;
  const own = {
    'config.xml': config,
    '/components/com_library/language/backend/en-GB/en-GB.com_library.ini':
      'COM_LIBRARY_TITLE_BOOKS="Our <b>books</b>"\nCOM_LIBRARY_DAYS="Days"\nCOM_LIBRARY_BOOKS_PAGES_LABEL="Length"',
    '/components/com_library/language/backend/fr-FR/fr-FR.com_library.ini': 'COM_LIBRARY_TITLE_BOOKS="Nos livres"',
    'Model/Books.ts': classFile('DataModel', 'onBeforeCreate() { this.pages = this.container.params.days; }'),
    'View/Books/Json.ts': classFile('View', 'onAfterBrowse(reply) { reply.days = this.container.params.days; }'),
  };

  it('give each user their own language, over English', async () => {
    const site = await aSite(library({ files: own }));
    const french = await site.user('lea', 'Editor');
    await site.admin.patch(`/api/admin/users/${french.id}`, { language: 'fr' });
    expect([
      (await books(site.admin).meta()).title,
      (await books(french).meta()).title,
      (await books(french).meta('add')).schema.properties.pages.title,
    ]).toEqual(['Our books', 'Nos livres', 'Length']);
  });

  it('make config.xml a screen whose values reach models and views', async () => {
    const site = await aSite(library({ files: own }));
    const options = '/api/com_library/options';
    expect((await site.admin.get(options)).body).toMatchObject({
      values: { days: '14', fines: '0' },
      schema: { properties: { days: { title: 'Days' } } },
      uiSchema: { sections: [{ tab: 'Loans', fields: ['days', 'fines', 'key'] }] },
    });
    expect((await site.admin.patch(options, { days: '0', fines: '2' })).body.error.fields).toEqual({
      days: 'Enter 1 or more.',
      fines: 'Choose one of the listed values.',
    });
    expect((await site.admin.patch(options, { days: '21', key: 's3cret' })).body.values).toEqual({
      days: '21',
      fines: '0',
    });
    expect([
      (await books(site.admin).create({ title: 'x' })).body.item.pages,
      (await books(site.admin).list()).days,
      site.container('com_library').params.key,
    ]).toEqual([21, '21', 's3cret']);
    const manager = await site.user('m', 'Manager');
    expect([
      (await manager.get(options)).status,
      (await manager.get('/api/meta')).body.components[0].hasOptions,
    ]).toEqual([403, false]);
    await site.rule('Manager', 'allow', 'core.options', { component: 'com_library' });
    expect((await manager.patch(options, { days: '7' })).status).toBe(200);
  });
});
