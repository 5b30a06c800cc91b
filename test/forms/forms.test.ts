import { Validator } from '@cfworker/json-schema';
import { describe, expect, it } from 'vitest';
import { createValidator } from '../../shared/validator.ts';
import { books, library } from '../support/library.ts';
import { aSite, givenSite } from '../support/site.ts';

const editForm = `<form>
  <fieldset name="main" label="The book" class="span6">
    <field name="title" type="Text" required="true" maxlength="10" hint="As on the cover" description="Keep it short."/>
    <field name="library_author_id" type="Model" model="Authors"/>
    <field name="pages" type="Number" min="1" max="999" default="48" append_text="pages"/>
    <field name="price" type="Number" min="0"/>
  </fieldset>
  <fieldset name="more">
    <field name="language" type="GenericList"><option value="*">JALL</option><option value="fr">French</option></field>
    <field name="params" type="Email" message="That is no address."/>
    <field name="slug" readonly="true"/>
    <field name="created_on" type="Calendar"/>
    <field name="labels" type="Relation"/>
    <field name="titel"/>
  </fieldset></form>`;

const browseForm = `<form type="browse" norows_placeholder="No books yet.">
  <headerset>
    <header name="library_book_id" type="RowSelect"/>
    <header name="title" type="Searchable" label="Book"/>
    <header name="author" type="Multi" groupable="1"/>
    <header name="pages" type="Range" sortable="false"/>
    <header name="labels" type="Pivot"/>
    <header name="created_on" type="Period" onlyFilter="1"/>
    <header name="title" id="wrong" type="Period" onlyFilter="1"/>
  </headerset>
  <fieldset name="items"><field name="library_book_id" type="SelectRow"/><field name="title"/><field name="author"/><field name="pages"/><field name="labels"/></fieldset>
  <orm><groupOrder>author</groupOrder><order>pages DESC</order><pagination limit="5"/></orm></form>`;

describe('forms in XML', () => {
  const site = givenSite(
    library({
      files: { 'ViewTemplates/Books/form.default.xml': browseForm, 'View/Book/tmpl/form.form.xml': editForm },
    }),
  );

  it('give the grid its columns, its four kinds of filter, its grouping and a query that runs', async () => {
    const { columns, filters, searchOn, groupings, query, emptyMessage } = await books(site.admin).meta();
    expect(columns.map(({ name, label, type, sortable }) => [name, label, type, sortable])).toEqual([
      ['title', 'Book', 'text', true],
      ['author', 'Author', 'reference', true],
      ['pages', 'Pages', 'integer', false],
      ['labels', 'Labels', 'references', false],
    ]);
    expect(filters.map(({ name, type }) => `${type} ${name}`)).toEqual([
      'multi author',
      'range pages',
      'pivot labels',
      'period created_on',
    ]);
    expect([searchOn, groupings.map(({ name }) => name), emptyMessage]).toEqual([
      { title: 'like' },
      ['author'],
      'No books yet.',
    ]);
    expect(await books(site.admin).list(query)).toMatchObject({
      limit: 5,
      items: [
        { title: 'Birds' },
        { title: 'Atlas', labels: [{ $label: 'maps' }, { $label: 'travel' }] },
        { title: 'Coasts' },
      ],
      groups: [{ count: 2 }, { count: 1 }],
    });
  });

  it('become a JSON Schema that a standard validator reads, and a UI schema', async () => {
    const { schema, uiSchema } = await books(site.admin).meta('add');
    expect(schema).toMatchObject({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      required: ['title'],
      properties: {
        title: { type: 'string', minLength: 1, maxLength: 10, description: 'Keep it short.' },
        pages: { default: 48, minimum: 1 },
        language: {
          oneOf: [
            { const: '*', title: 'All' },
            { const: 'fr', title: 'French' },
          ],
        },
      },
    });
    const accepts = (record) => new Validator(structuredClone(schema), '2020-12').validate(record).valid;
    expect(
      [{ title: 'Fine', pages: null, labels: [1] }, {}, { title: 'x', pages: 0 }, { title: 'x', other: 1 }].map(
        accepts,
      ),
    ).toEqual([true, false, false, false]);
    expect(uiSchema.sections).toEqual([
      { name: 'main', label: 'The book', half: true, fields: ['title', 'library_author_id', 'pages', 'price'] },
      { name: 'more', fields: ['language', 'params', 'slug', 'created_on', 'labels'] },
    ]);
    expect(uiSchema.fields).toMatchObject({
      title: { placeholder: 'As on the cover' },
      pages: { suffix: 'pages' },
      library_author_id: { widget: 'relation', source: { view: 'Authors' } },
      labels: { widget: 'relations' },
    });
  });

  it.each([
    [{ title: '' }, 'This field is required.'],
    [{ title: null }, 'This field is required.'],
    [{ title: 'Far too long a title' }, 'Enter at most 10 characters.'],
    [{ pages: 1000 }, 'Enter 999 or less.'],
    [{ pages: 1.5 }, 'Enter a whole number.'],
    [{ price: '-0.01' }, 'Enter 0 or more.'],
    [{ price: '1,5' }, 'Enter a number.'],
    [{ language: 'de' }, 'Choose one of the listed values.'],
    [{ params: 'nobody' }, 'That is no address.'],
    [{ slug: 'x' }, 'This field cannot be changed.'],
    [{ created_on: 'soon' }, 'Enter a date and time with its zone, as in 2031-03-01T09:30:00Z.'],
    [{ labels: 'maps' }, 'Enter a list.'],
    [{ enabled: 0 }, 'The form has no such field.'],
  ])('refuse %j in the same words in the browser and on the server', async (fields, message) => {
    const { schema, uiSchema } = await books(site.admin).meta('edit');
    const expected = { [Object.keys(fields)[0]]: message };
    expect(createValidator(schema, uiSchema)(fields, { partial: true })).toEqual(expected);
    expect(await books(site.admin).update(1, fields)).toMatchObject({
      status: 422,
      body: { error: { fields: expected } },
    });
  });

  it("give a new record the form's defaults, and serve as the read form", async () => {
    const { status, body } = await books(site.admin).create({ title: 'New' });
    await books(site.admin).remove(body.item.$id);
    expect([status, body.item.pages, (await books(site.admin).meta('read')).columns.length]).toEqual([201, 48, 9]);
  });

  it('report a wrong name or an unfit filter with its line, and go on without it', () => {
    expect(site.site.diagnostics.all.map(({ line, message }) => `${line} ${message}`)).toEqual([
      '9 A Period header needs a date, and "title" is none. It gets no filter.',
      '14 Books has no field "titel". Did you mean "title"? The <field> is left out.',
    ]);
  });

  it("cannot be used to write a list's fields", async () => {
    expect((await site.admin.patch('/api/com_library/books/items/1?layout=default', { title: 'x' })).status).toBe(404);
  });
});

describe('the look-up of forms', () => {
  const order = [
    '/overrides/com_library/Books/form.default.xml',
    '/overrides/com_library/book/form.default.xml',
    'ViewTemplates/Books/form.default.v1.xml',
    'ViewTemplates/Books/form.default.j39.xml',
    'ViewTemplates/Books/form.default.j3.xml',
    'ViewTemplates/Books/form.default.xml',
    'ViewTemplates/Book/form.default.xml',
    'View/Books/tmpl/form.default.xml',
    '/components/com_library/frontend/ViewTemplates/Books/form.default.xml',
    'views/books/tmpl/form.default.xml',
    'Model/forms/form.default.xml',
  ];

  it.each(order.map((file, index) => ({ file, index })))(
    'takes $file before all that follow it',
    async ({ file, index }) => {
      const marked = [...order.slice(index), 'ViewTemplates/Books/form.default.j4.xml'].map((each) => [
        each,
        `<form type="browse" norows_placeholder="${each}"/>`,
      ]);
      const site = await aSite(library({ factory: 'MagicSwitch', files: Object.fromEntries(marked) }));
      expect((await books(site.admin).meta()).emptyMessage).toBe(file);
    },
  );
});

describe('scaffolding', () => {
  it('makes all three forms from the table', async () => {
    const view = books((await aSite(library())).admin);
    const [browse, add] = [await view.meta(), await view.meta('add')];
    expect(browse.columns.slice(0, 3).map(({ label, type }) => `${label} ${type}`)).toEqual([
      'ID integer',
      'Author reference',
      'Title text',
    ]);
    expect(new Set(browse.filters.map(({ type }) => type))).toEqual(new Set(['range', 'multi', 'period', 'pivot']));
    expect(Object.keys(add.schema.properties)).toEqual([
      'library_author_id',
      'title',
      'slug',
      'price',
      'pages',
      'params',
      'enabled',
      'access',
      'language',
      'labels',
    ]);
    expect((await view.item(1, (await view.meta('read')).query)).author).toEqual({ $id: '1', $label: 'Ada' });
  });

  it('offers no edit form where it is switched off', async () => {
    const view = books(
      (await aSite(library({ xml: '<container><option name="scaffolding">0</option></container>' }))).admin,
    );
    expect([
      (await view.update(1, { pages: 1 })).status,
      (await view.meta()).toolbar.some(({ action }) => action === 'edit'),
    ]).toEqual([404, false]);
  });
});
