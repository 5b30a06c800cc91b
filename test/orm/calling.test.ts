import { describe, expect, it, onTestFinished } from 'vitest';
import { createBackdesk } from '../../server/index.ts';
import { backdesk } from '../support/cli.ts';
import { dialects } from '../support/databases.ts';
import { withXml } from '../support/site.ts';
import { bare, givenAtlas } from './atlas.ts';

const files = withXml(`
    <model name="cities">
      <orm context="everything">
        <select>name, population</select>
        <select as="place">{name}, {country.name}</select>
        <filter name="population" type="range" from="500"/>
        <filter name="where" type="multi" namespace="country.continent.name"><value>Asia</value><value>Europe</value><value null="true"/></filter>
        <filter name="either" type="group" logic="OR">
          <filter name="travellers" type="pivot" value="2, 3"/>
          <filter name="alias" type="compare" operator="empty"/>
        </filter>
        <search name="box" ignoredLength="1"><on path="name"/><on path="alias" match="exact"/></search>
        <relation name="travellers"><select>name</select><order>name</order><pagination limit="1"/></relation>
        <access table="country" publish="published"/>
        <groupOrder><by path="country.name" direction="DESC"/></groupOrder>
        <order>population DESC</order>
        <aggregate path="population">sum, max</aggregate>
        <pagination limit="2"/>
      </orm>
      <orm context="layout.item"><id>pk</id><select>name</select></orm>
    </model>
    <model name="visits"><orm><filter name="nights" type="range" from="2"/><order>nights DESC</order></orm></model>`);

const component = {
  'components/com_atlas/backend/fof.xml':
    '<fof><common><container><option name="factoryClass">Magic</option></container><model name="Countries"/></common></fof>',
  'components/com_atlas/backend/Model/Cities.ts': `
    import { DataModel } from 'backdesk';
    export default class Cities extends DataModel {
      ormLayoutDefault() {
        this.orm.select('name').order({ name: 'ASC' });
        this.orm.filterString('published', { value: 1 });
        this.orm.filterRange('population');
      }
      ormAjaxCustom() {
        this.orm({ select: 'alias', filter: { capital: { value: false } } });
      }
    }`,
};

const namesOf = (items) => items.map(({ name }) => name).join(', ');

describe.each(dialects)('calling the ORM on %s', (dialect) => {
  const atlas = givenAtlas(dialect, { files });
  const withClass = givenAtlas(dialect, { files: component });
  const model = (name = 'cities') => atlas.container().model(name);
  const smallest = [
    { name: 'Atlantis', population: 0 },
    { name: 'Kyoto', population: 1400 },
  ];

  describe('on a model', () => {
    it('takes one description', async () => {
      const items = await model()
        .orm({ select: ['name', 'population'], order: { name: 'ASC' } })
        .getItems();
      expect(bare(items).slice(0, 2)).toEqual(smallest);
    });

    it('merges successive calls', async () => {
      const cities = model();
      cities.orm({ select: ['name'], filter: { population: { type: 'range', to: 1400 } } });
      cities.orm({ select: ['name', 'population'], filter: { population: { from: 1 } } });
      cities.orm({ order: { name: 'ASC' }, pagination: { limit: 2 } });
      cities.orm({ pagination: { start: 1 } });
      expect(bare(await cities.getItems())).toEqual([
        { name: 'Lyon', population: 500 },
        { name: 'San José', population: 500 },
      ]);
    });

    it('merges successive calls inside a relation', async () => {
      const cities = model();
      cities.orm.select('id').relation('travellers', { select: 'name' }).relation('travellers', { select: 'photo' });
      expect(bare(await cities.getItem(2))).toEqual({ id: 2, travellers: [{ name: 'Chris', photo: 'chris.jpg' }] });
    });

    it.each([
      ['filter', ['travellers', { type: 'pivot', value: [1] }], 'Paris, Lyon'],
      ['filterString', ['alias', { value: 'sjo' }], 'San José'],
      ['filterRange', ['population', { from: 1400, to: 2100 }], 'Paris, Kyoto'],
      ['filterPeriod', ['surveyed', { value: 'today', range: '+1day' }], 'Paris, Lyon'],
      ['filterMulti', ['country', { logic: 'NOT', value: [1, 2] }], 'San José, Atlantis'],
      ['filterPivot', ['who', { relation: 'travellers', logic: 'AND', value: [1, 3] }], 'Paris'],
      ['filterCompare', ['name', { operator: 'startsWith', value: 'k' }], 'Kyoto'],
      [
        'filterGroup',
        ['any', { logic: 'OR', filter: { id: { value: 1 }, alias: { value: 'sjo' } } }],
        'Paris, San José',
      ],
      ['search', ['box', { on: { name: 'like', alias: 'exact' }, ignoredLength: 3, value: 'old kyoto' }], 'Kyoto'],
      ['id', [3], 'Tokyo'],
      ['select', ['name, population,country.name'], 'Paris, Lyon, Tokyo, Kyoto, San José, Atlantis'],
      ['order', [{ name: 'ASC' }], 'Atlantis, Kyoto, Lyon, Paris, San José, Tokyo'],
      ['groupOrder', [{ published: 'ASC' }], 'Lyon, Kyoto, Paris, Tokyo, San José, Atlantis'],
      ['pagination', [{ limit: 2, start: 1 }], 'Lyon, Tokyo'],
    ])('has the call orm.%s()', async (call, args, sees) => {
      const cities = model();
      cities.orm[call](...args);
      expect(namesOf(await cities.getItems())).toBe(sees);
    });

    it('orders and groups along foreign keys', async () => {
      const placed = () => model().orm({ filter: { country: { type: 'multi', value: [1, 2, 3] } } });
      const ordered = placed().orm({ order: { 'country.name': 'ASC', name: 'ASC' } });
      const grouped = placed().orm({ groupOrder: { 'country.continent.name': 'ASC', 'country.name': 'ASC' } });
      expect(namesOf(await ordered.getItems())).toBe('San José, Lyon, Paris, Kyoto, Tokyo');
      expect(namesOf(await grouped.getItems())).toBe('San José, Tokyo, Kyoto, Paris, Lyon');
    });

    it('takes empty directives in a nested description', async () => {
      const cities = { select: 'name,population', order: {}, pagination: {} };
      const travellers = { select: 'name,photo', filter: {}, relation: { cities } };
      const lyon = await model().orm({ relation: { travellers } }).getItem(2);
      expect(bare(lyon.travellers)).toEqual([
        {
          name: 'Chris',
          photo: 'chris.jpg',
          cities: [
            { name: 'Paris', population: 2100 },
            { name: 'Lyon', population: 500 },
          ],
        },
      ]);
    });

    it('reads a value from the state unless the description forces one', async () => {
      const stateful = () => model().setState('filter.population', { from: 2000 }).setState('search.box', 'yo');
      const range = { type: 'range' };
      expect(
        namesOf(
          await stateful()
            .orm({ filter: { population: range }, search: { box: {} } })
            .getItems(),
        ),
      ).toBe('Tokyo');
      expect(
        namesOf(
          await stateful()
            .orm({ filter: { population: { ...range, to: 0 } } })
            .getItems(),
        ),
      ).toBe('Atlantis');
    });

    it.each([['pk'], [{ id: 'pk' }]])('reads the id %j from the state', async (id) => {
      expect(await model().setState('id', 3).orm({ id }).getItem()).toMatchObject({ name: 'Tokyo' });
      expect(await model().orm({ id }).getItem()).toBeNull();
    });

    it('finds an item by paths, and gives the first match in order', async () => {
      const visit = model('visits').orm({ id: { 'city.alias': 'paris', 'traveller.name': 'Chris' } });
      const city = model().orm({ id: { population: 500, published: 0 } });
      const first = model().orm({ id: { population: 500 }, order: { name: 'DESC' } });
      expect(await visit.getItem()).toMatchObject({ $id: '[1,1]', nights: 3 });
      expect([(await city.getItem()).name, (await first.getItem()).name]).toEqual(['Lyon', 'San José']);
    });

    it('applies access to the root table and along paths', async () => {
      const viewer = await atlas.user('vera', 'Viewer');
      await atlas.sql(`UPDATE cities SET created_by = ${viewer.id} WHERE id = 2`);
      await atlas.rule('Viewer', 'allow', 'core.view.own');
      const seen = async (table, columns) => {
        const cities = (await atlas.container().forUser('vera')).model('cities');
        cities.orm.access(table, columns);
        return namesOf(await cities.getItems());
      };
      expect(await seen('a', { publish: 'published', author: 'created_by' })).toBe(
        'Paris, Lyon, Tokyo, San José, Atlantis',
      );
      expect(await seen('country', { publish: 'published' })).toBe('Paris, Lyon, Tokyo, Kyoto, Atlantis');
      expect(await seen('country.continent', { publish: 'published' })).toBe('Paris, Lyon, San José, Atlantis');
    });

    it('gives Objection the same relations', async () => {
      const graph = '[country.continent, travellers, visits]';
      const [lyon] = await model().query().where('id', 2).withGraphFetched(graph);
      expect([lyon.country.continent.name, namesOf(lyon.travellers), lyon.visits.length]).toEqual([
        'Europe',
        'Chris',
        1,
      ]);
    });
  });

  describe('with a context', () => {
    it('runs the method that is named after it', async () => {
      const custom = withClass.container('com_atlas').model('Cities');
      custom.orm.context('ajax.custom');
      const items = await withClass
        .container('com_atlas')
        .model('Cities')
        .orm({ context: 'layout.default' })
        .getItems();
      expect(namesOf(items)).toBe('Atlantis, Paris, San José, Tokyo');
      expect(bare(await custom.getItems())).toEqual([{ alias: 'lyon' }, { alias: '' }]);
    });

    it('lets a request change the defaults of layout.default, but only narrow its conditions', async () => {
      const cities = withClass.admin.view('com_atlas/Cities');
      expect(bare((await cities.list()).items)[0]).toEqual({ name: 'Atlantis' });
      expect(await cities.values('id', { order: { id: 'DESC' } })).toEqual([6, 5, 3, 1]);
      expect(await cities.values('id', { filter: { published: { value: 0 } } })).toEqual([]);
      expect(await cities.values('id', { context: 'other', filter: { published: { value: '' } } })).toEqual([
        1, 3, 5, 6,
      ]);
      expect((await cities.get(2)).status).toBe(404);
    });

    it('remembers values for that user and that context alone', async () => {
      const [ann, bob] = [await atlas.user('ann', 'Viewer'), await atlas.user('bob', 'Viewer')];
      const ids = (user, context, population = {}) =>
        user.view('com_db/cities').values('id', { context, filter: { population: { type: 'range', ...population } } });
      expect(await ids(ann, 'big', { from: 2000 })).toEqual([1, 3]);
      expect(await ids(ann, 'big')).toEqual([1, 3]);
      for (const [user, context] of [
        [bob, 'big'],
        [ann, 'small'],
        [ann, undefined],
      ])
        expect(await ids(user, context)).toHaveLength(6);
      await ids(ann, 'big', { from: null });
      expect(await ids(ann, 'big')).toHaveLength(6);
    });

    it('reads every directive from XML', async () => {
      const reply = await model().orm({ context: 'everything' }).getList();
      expect(bare(reply)).toMatchObject({
        items: [
          { name: 'Tokyo', population: 9700, place: 'Tokyo, Japan', travellers: [{ name: 'Ana' }] },
          { name: 'Kyoto', population: 1400, place: 'Kyoto, Japan', travellers: [] },
        ],
        total: 3,
        groups: [{ values: { 'country.name': 'Japan' }, count: 2 }],
        aggregates: { population: { sum: 13_200, max: 9700 } },
      });
      const searched = model().orm({ context: 'everything', search: { box: { value: 'z par' } } });
      expect(namesOf(await searched.getItems())).toBe('Paris');
      expect(bare(await model().orm({ context: 'layout.item' }).setState('id', 4).getItem())).toEqual({
        name: 'Kyoto',
      });
    });

    it('applies an <orm> with no context to every query', async () => {
      const nightsOf = (visits) => visits.map(({ nights }) => nights);
      const paris = await atlas.admin.view('com_db/cities').item(1, { relation: { visits: {} } });
      expect(nightsOf(await model('visits').getItems())).toEqual([7, 5, 4, 3, 2]);
      expect(nightsOf(paris.visits)).toEqual([3, 2]);
    });
  });

  it('runs headless through getData()', async () => {
    const library = await createBackdesk({ ...atlas.options, adminPassword: 'correct horse' });
    onTestFinished(() => library.close());
    const select = ['name', 'population'];
    expect(bare(await library.getData('com_db/cities', { select, order: { name: 'ASC' } })).slice(0, 2)).toEqual(
      smallest,
    );
    expect(bare(await library.getData('com_db/city', { select }, 3))).toEqual({ name: 'Tokyo', population: 9700 });
    expect(await library.getData('traveller', { id: { name: 'Ana' } })).toMatchObject({ photo: 'ana.jpg' });
    expect(await library.getData('traveller', {}, 99)).toBeNull();
    await expect(library.getData('travelers')).rejects.toThrow('Did you mean "travellers"?');
  });

  it('runs on the command line', async () => {
    const query = (json) =>
      backdesk(['query', 'com_db/cities', json, '--site', atlas.folder, '--db', atlas.options.db]);
    const { status, stdout } = await query(
      '{"select": "name, population", "order": {"name": "ASC"}, "pagination": {"limit": 2}}',
    );
    expect([status, bare(JSON.parse(stdout))]).toEqual([0, expect.objectContaining({ items: smallest, total: 6 })]);
    expect(await query('{"select": "nme"}')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Did you mean "name"?'),
    });
  });
});
