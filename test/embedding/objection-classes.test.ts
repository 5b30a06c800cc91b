import connect from 'knex';
import { fn, knexSnakeCaseMappers, Model, raw, snakeCaseMappers, ValidationError } from 'objection';
import { describe, expect, it } from 'vitest';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { aSite, withXml } from '../support/site.ts';

const sql = `
  CREATE TABLE pet_owners (id SERIAL KEY, full_name VARCHAR(40) NOT NULL, secret_word VARCHAR(60), password VARCHAR(60),
    wage DECIMAL(8,2), is_member BOOLEAN, saves INT NOT NULL DEFAULT 0, joined_at DATETIME, prefs TEXT, gone INT NOT NULL DEFAULT 0);
  CREATE TABLE pets (id SERIAL KEY, name VARCHAR(40) NOT NULL, kind VARCHAR(10) NOT NULL, kept_by INT, tag VARCHAR(20) NOT NULL);
  CREATE TABLE vets (code VARCHAR(5) NOT NULL, name VARCHAR(40));
  CREATE TABLE pet_vets (pet INT NOT NULL, vet VARCHAR(5) NOT NULL, noted_by VARCHAR(20));
  CREATE TABLE audit (line VARCHAR(60));
  INSERT INTO pet_owners (full_name, wage, password) VALUES ('Ann', 10, 'hashed:a'), ('Ben', 900, 'hashed:b');
  INSERT INTO pets (name, kind, kept_by, tag) VALUES ('Rex', 'dog', 1, 'r'), ('Tom', 'cat', 1, 't'), ('Ace', 'dog', 2, 'a');
  INSERT INTO vets VALUES ('n', 'North'), ('s', 'South');
  INSERT INTO pet_vets VALUES (1, 'n', 'phone'), (1, 's', 'post')`;

/** `name` spells a table or column as this style of application does in its queries. */
const styles = {
  columnNameMappers: { name: (text) => text, mappers: snakeCaseMappers() },
  knexSnakeCaseMappers: {
    name: (text) => text.replace(/_(\w)/g, (_, letter) => letter.toUpperCase()),
    knex: knexSnakeCaseMappers(),
  },
};

function classesOf({ name, mappers, knex }) {
  class Base extends Model {
    static columnNameMappers = mappers;
  }
  // It is never queried, and only says how the application spells names.
  if (knex) Base.knex(connect({ client: 'better-sqlite3', useNullAsDefault: true, ...knex }));

  class Owner extends Base {
    static tableName = name('pet_owners');
    static jsonSchema = {
      type: 'object',
      required: ['fullName'],
      properties: {
        fullName: { type: 'string', minLength: 2 },
        wage: { type: ['number', 'null'], multipleOf: 0.5 },
        isMember: { type: 'boolean' },
        prefs: { type: 'object', properties: { size: { type: 'integer' } } },
      },
    };
    static modifiers = {
      wellPaid: (query) => query.where('wage', '>', 100),
      withCat: (query) => query.whereExists(Owner.relatedQuery('pets').where('kind', 'cat')),
      withAnyPet: (query) => query.joinRelated('pets').orderBy('pets.name'),
      annOrBen: (query) => query.where(name('full_name'), 'Ann').orWhere(name('full_name'), 'Ben'),
      hasPassword: (query) => query.whereRaw('password is not null'),
      named: (query, text) => query.where(name('full_name'), text),
      byName: (query) => query.orderBy(name('full_name')),
    };
    static relationMappings = () => {
      const join = { from: name('pet_owners.id'), to: name('pets.kept_by') };
      return {
        pets: { relation: Model.HasManyRelation, modelClass: Pet, join },
        dogs: { relation: Model.HasManyRelation, modelClass: Pet, join, filter: { kind: 'dog' } },
      };
    };
    $beforeInsert() {
      if (this.password) this.password = `hashed:${this.password}`;
    }
    $beforeUpdate({ old }, { backdeskUser }) {
      if (this.password) this.password = `hashed:${this.password}`;
      if (this.fullName === 'Nobody')
        throw new ValidationError({ type: 'x', data: { fullName: [{ message: 'is taken' }] } });
      if (this.fullName) this.secretWord = `${old.fullName} by ${backdeskUser?.username}`;
      this.saves = raw('saves + 1');
    }
  }

  class PetVet extends Base {
    static tableName = name('pet_vets');
    $beforeInsert() {
      this.notedBy = 'hook';
    }
  }
  class Vet extends Base {
    static tableName = 'vets';
    static idColumn = 'code';
  }
  class Pet extends Base {
    static tableName = 'pets';
    static jsonSchema = {
      type: 'object',
      required: ['name'],
      properties: { kind: { enum: ['dog', 'cat'], default: 'cat' } },
    };
    static relationMappings = () => {
      const through = { modelClass: PetVet, from: name('pet_vets.pet'), to: name('pet_vets.vet') };
      const vets = (more) => ({
        relation: Model.ManyToManyRelation,
        modelClass: Vet,
        join: { from: 'pets.id', through: { ...through, ...more }, to: 'vets.code' },
      });
      const keeper = {
        relation: Model.BelongsToOneRelation,
        modelClass: Owner,
        join: { from: name('pets.kept_by'), to: name('pet_owners.id') },
      };
      return {
        keeper,
        richKeeper: { ...keeper, modify: 'wellPaid' },
        vets: vets(),
        phonedVets: vets({ filter: { [name('noted_by')]: 'phone' } }),
      };
    };
    static beforeInsert({ inputItems }) {
      for (const pet of inputItems) pet.tag = `tag-${pet.name}`;
    }
    async $afterInsert({ transaction }) {
      await transaction('audit').insert({ line: `${typeof this.id} ${this.name}` });
      if (this.name === 'Bad') throw new Error('No such name here.');
    }
    $beforeDelete() {
      if (this.name === 'Rex') throw new Error('Rex stays.');
    }
  }
  return { Base, Owner, Pet };
}

describe.each(dialects)("an application's Objection classes on %s", (dialect) => {
  async function open(models, files) {
    const site = await aSite({ dialect, sql, files, options: { models } });
    const [owners, pets] = ['pet_owners', 'pets'].map((view) => site.admin.view(`com_db/${view}`));
    const first = async (query) =>
      Object.values((await site.sql(query))[0] ?? {})
        .map((value) => value ?? null)
        .map(String);
    return { site, owners, pets, first };
  }
  const by = (modifier, value) => ({ filter: { [modifier]: { type: 'modifier', value } } });

  describe.each(Object.keys(styles))('written with %s', (style) => {
    const classes = classesOf(styles[style]);

    it('give keys and relations, with their modifiers', async () => {
      const { site, owners, pets } = await open(classes);
      expect(site.site.diagnostics.all).toEqual([]);
      expect(await pets.values('keeper.full_name')).toEqual(['Ann', 'Ann', 'Ben']);
      expect(await pets.values('richKeeper.full_name')).toEqual([null, null, 'Ben']);
      expect(await pets.values('name', { filter: { richKeeper: { value: 1 } } })).toEqual([]);
      expect(await site.admin.view('com_db/vets').values('$id')).toEqual(['n', 's']);

      const names = { select: 'name' };
      const ann = await owners.item(1, { relation: { pets: names, dogs: names } });
      const rex = await pets.item(1, { relation: { vets: names, phonedVets: names } });
      expect([ann.pets, ann.dogs, rex.vets, rex.phonedVets].map((list) => list.map(({ name }) => name).join())).toEqual(
        ['Rex,Tom', 'Rex', 'North,South', 'North'],
      );
      expect(await owners.values('full_name', { filter: { dogs: { type: 'pivot', value: [2] } } })).toEqual([]);
      expect(await pets.values('name', { filter: { phonedVets: { type: 'pivot', value: ['s'] } } })).toEqual([]);

      const [graph] = await site
        .container()
        .model('pet_owners')
        .query()
        .modify('withCat')
        .withGraphFetched('dogs.phonedVets');
      expect([graph.full_name, graph.dogs.length, graph.dogs[0].phonedVets.map(({ name }) => name)]).toEqual([
        'Ann',
        1,
        ['North'],
      ]);
    });

    it('give filters that neither repeat a row nor loosen another', async () => {
      const { site, owners } = await open(classes);
      const { filters } = await owners.meta();
      expect(filters.filter(({ type }) => type === 'modifier').map(({ label }) => label)).toEqual([
        'Well paid',
        'With cat',
        'With any pet',
        'Ann or ben',
      ]);
      expect(await owners.values('full_name', by('wellPaid'))).toEqual(['Ben']);
      expect(await owners.values('full_name', by('wellPaid', false))).toEqual(['Ann']);
      expect(await owners.values('full_name', by('withCat', true))).toEqual(['Ann']);
      expect(await owners.values('full_name', by('withAnyPet'))).toEqual(['Ann', 'Ben']);
      expect(await owners.values('full_name', { filter: { ...by('annOrBen').filter, id: { value: 1 } } })).toEqual([
        'Ann',
      ]);
      for (const refused of ['named', 'byName', 'hasPassword', 'nothing'])
        expect((await owners.query(by(refused))).body.error.message).toContain(`has no modifier "${refused}"`);
      expect((await site.container().model('pet_owners').modify('named', 'Ben').first()).getId()).toBe('2');
    });

    it('run their hooks inside the change, and history holds what was written', async () => {
      const { site, owners, pets, first } = await open(classes);
      succeeded(
        await owners.create({ full_name: 'Cy', password: 'pw', wage: '1.50', is_member: true, prefs: '{"size": 2}' }),
      );
      expect(await first('SELECT password FROM pet_owners WHERE id = 3')).toEqual(['hashed:pw']);

      const { changeId } = succeeded(await owners.update(1, { full_name: 'Anne', password: 'new' }));
      const ann = 'SELECT full_name, password, secret_word, saves FROM pet_owners WHERE id = 1';
      expect(await first(ann)).toEqual(['Anne', 'hashed:new', 'Ann by admin', '1']);
      succeeded(await site.admin.undo(changeId));
      expect(await first(ann)).toEqual(['Ann', 'hashed:a', 'null', '0']);

      succeeded(await owners.task('copy', { ids: [2] }));
      expect(await first('SELECT password FROM pet_owners WHERE id = 4')).not.toEqual(['hashed:hashed:b']);

      const { item } = succeeded(await pets.create({ name: 'Pip', vets: ['s'] }));
      expect([item.tag, item.kind]).toEqual(['tag-Pip', 'cat']);
      expect(await first('SELECT line FROM audit')).toEqual(['number Pip']);
      expect(await first(`SELECT noted_by FROM pet_vets WHERE pet = ${item.$id}`)).toEqual(['hook']);
      expect((await pets.history(item.$id))[0].change.undoCaveat).toBe(
        'What the hooks of Pet write to other rows is not recorded.',
      );

      succeeded(await pets.import('name\nImp\n'));
      expect(await first("SELECT tag FROM pets WHERE name = 'Imp'")).toEqual(['tag-Imp']);
    });

    it('refuse by their schema and their hooks, and nothing stays', async () => {
      const { owners, pets, first } = await open(classes);
      const faultsOf = async (reply) => (await reply).body.error.fields;
      const { schema } = await pets.meta('add');
      expect([
        schema.required,
        schema.properties.kind.oneOf.map((each) => each.const),
        schema.properties.kind.default,
      ]).toEqual([['name'], ['dog', 'cat'], 'cat']);
      expect(await faultsOf(owners.create({ full_name: 'C' }))).toEqual({ full_name: 'Enter at least 2 characters.' });
      expect(await faultsOf(owners.update(1, { wage: '1.20' }))).toEqual({ wage: 'Must be multiple of 0.5.' });
      expect(await faultsOf(owners.update(1, { prefs: '{"size": "L"}' }))).toEqual({
        prefs: 'Prefs.size must be integer.',
      });
      expect(await faultsOf(owners.update(1, { full_name: 'Nobody' }))).toEqual({ full_name: 'Is taken.' });

      expect((await pets.create({ name: 'Bad' })).body.error.message).toBe('No such name here.');
      expect((await pets.task('remove', { ids: [2, 1] })).body.error.message).toBe('Rex stays.');
      expect(await first('SELECT count(*) FROM pets')).toEqual(['3']);
      expect(await first('SELECT count(*) FROM audit')).toEqual(['0']);
      expect(succeeded(await pets.remove(2)).affected).toBe(1);
    });
  });

  it('keep from a user the modifiers and relations that rest on what is hidden from them', async () => {
    const xml = `<model name="pet_owners"><column name="wage" read="hr.pay"/></model>
      <model name="pets"><orm unless="core.admin"><filter name="kind" value="dog"/></orm></model>`;
    const { site } = await open(classesOf(styles.columnNameMappers), withXml(xml));
    const viewer = await site.user('vi', 'Viewer');
    const owners = viewer.view('com_db/pet_owners');
    const offered = (await owners.meta()).filters.filter(({ type }) => type === 'modifier').map(({ path }) => path);
    expect(offered).toEqual(['annOrBen']);
    expect((await owners.query(by('wellPaid'))).body.error.message).toBe(
      'filter.wellPaid: pet_owners has no modifier "wellPaid". Did you mean "annOrBen"?',
    );
    expect((await owners.query(by('withCat'))).status).toBe(400);
    expect((await viewer.view('com_db/pets').query({ select: 'richKeeper.full_name' })).status).toBe(400);
  });

  it('record a delete that a hook turned into an update, and refuse one that it dropped', async () => {
    class Soft extends Model {
      static tableName = 'pet_owners';
      static async beforeDelete({ asFindQuery, cancelQuery }) {
        cancelQuery(
          await asFindQuery()
            .where('full_name', 'Ann')
            .patch({ gone: 1, joined_at: raw('CURRENT_TIMESTAMP') }),
        );
      }
    }
    const { site, owners, first } = await open([Soft]);
    expect((await site.admin.post(`${owners.base}/impact`, { ids: [1] })).body.undoCaveat).toContain('hooks of Soft');
    const { changeId } = succeeded(await owners.remove(1));
    expect((await owners.history(1))[0].differences.map(({ field }) => field)).toEqual(['joined_at', 'gone']);
    succeeded(await site.admin.undo(changeId));
    expect(await first('SELECT gone, joined_at FROM pet_owners WHERE id = 1')).toEqual(['0', 'null']);
    expect((await owners.remove(2)).body.error.message).toBe("The application's class Soft has cancelled this change.");
  });

  it('write the dates, functions and objects that hooks make, and leave untouched values as typed', async () => {
    class Stamping extends Model {
      static tableName = 'pet_owners';
      static jsonSchema = { type: 'object', additionalProperties: false, properties: { prefs: { type: 'object' } } };
      $beforeUpdate() {
        Object.assign(this, {
          joined_at: new Date('2031-03-01T09:30:00Z'),
          is_member: true,
          secret_word: fn.coalesce(null, 'x'),
        });
        if (this.prefs?.grow) this.prefs.grow += 1;
      }
    }
    const { owners } = await open([Stamping]);
    const { item } = succeeded(await owners.update(1, { wage: '0.10', prefs: '{ "keep":  1.50 }' }));
    expect(item).toMatchObject({
      joined_at: '2031-03-01T09:30:00',
      is_member: true,
      wage: '0.10',
      prefs: '{ "keep":  1.50 }',
    });
    expect(succeeded(await owners.update(1, { prefs: '{"grow": 1}' })).item.prefs).toBe('{"grow":2}');
  });
});

describe('the setting models', () => {
  it('is read from the config file', async () => {
    const config = `import { Model } from ${JSON.stringify(import.meta.resolve('objection'))};
      class Pet extends Model { static tableName = 'pets'; $beforeInsert() { this.tag = 'from config'; } }
      export default { models: [Pet] };`;
    const site = await aSite({ sql, files: { 'backdesk.config.ts': config } });
    expect(succeeded(await site.admin.view('com_db/pets').create({ name: 'Pip', kind: 'cat' })).item.tag).toBe(
      'from config',
    );
  });

  it('names what is not a class, a class with no table, and a faulty relation', async () => {
    await expect(aSite({ sql, options: { models: [Model, {}] } })).rejects.toThrow('number 2 does not');
    class Lost extends Model {
      static tableName = 'lost';
    }
    class Pet extends Model {
      static tableName = 'pets';
      static relationMappings = {
        wrong: { relation: Model.HasManyRelation, modelClass: Pet, join: { from: 'pets.id' } },
        inJson: {
          relation: Model.BelongsToOneRelation,
          modelClass: Pet,
          join: { from: 'pets.tag:mother', to: 'pets.id' },
        },
      };
    }
    const { site } = await aSite({ sql, options: { models: [Lost, Pet] } });
    expect(site.diagnostics.all.map(({ message }) => message)).toEqual([
      'The class Lost is left out: there is no table "lost".',
      expect.stringContaining('Pet.relationMappings.wrong: join must be'),
      expect.stringContaining('The relation inJson of the class Pet is left out'),
    ]);
  });
});
