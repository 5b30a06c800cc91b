import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { aSite, givenSite, withXml } from '../support/site.ts';

const relationsOf = (site, model) =>
  Object.fromEntries(
    [...site.container().model(model).$entity.relations.values()].map(({ name, type, target }) => [
      name,
      `${type} ${target.name}`,
    ]),
  );

describe.each(dialects)('what a schema says about its records on %s', (dialect) => {
  const site = givenSite({
    dialect,
    sql: `
      CREATE TABLE airport (iata VARCHAR(3) PRIMARY KEY, city_name VARCHAR(20));
      CREATE TABLE "Pilot" ("PilotId" INT PRIMARY KEY, "Title" VARCHAR(20), "FirstName" VARCHAR(20), "LastName" VARCHAR(20),
        "ReportsTo" INT REFERENCES "Pilot" ("PilotId"));
      CREATE TABLE licence (pilot_id INT PRIMARY KEY REFERENCES "Pilot" ("PilotId"), password VARCHAR(20) NOT NULL);
      CREATE TABLE flight (id INT PRIMARY KEY, origin_id VARCHAR(3) REFERENCES airport (iata),
        destination_id VARCHAR(3) REFERENCES airport (iata), "PilotId" INT REFERENCES "Pilot" ("PilotId"));
      CREATE TABLE meal (id INT PRIMARY KEY, title VARCHAR(20), sku VARCHAR(9) UNIQUE);
      CREATE TABLE menu (flight_id INT REFERENCES flight (id), meal_id INT REFERENCES meal (id), PRIMARY KEY (flight_id, meal_id));
      CREATE TABLE rating (id INT PRIMARY KEY, meal_sku VARCHAR(9) REFERENCES meal (sku), flight_id INT, meal_id INT,
        FOREIGN KEY (flight_id, meal_id) REFERENCES menu (flight_id, meal_id));
      CREATE TABLE friend (one_id INT REFERENCES "Pilot" ("PilotId"), other_id INT REFERENCES "Pilot" ("PilotId"), PRIMARY KEY (one_id, other_id));
      INSERT INTO airport VALUES ('CDG', 'Paris'), ('NRT', 'Tokyo');
      INSERT INTO "Pilot" VALUES (1, 'Captain', 'Ada', 'Moor', NULL), (2, NULL, NULL, 'Solo', 1);
      INSERT INTO licence VALUES (1, 'hunter2');
      INSERT INTO flight VALUES (7, 'CDG', 'NRT', 1);
      INSERT INTO meal VALUES (1, 'Soup', 's-1'), (2, NULL, 's-2');
      INSERT INTO menu VALUES (7, 1);
      INSERT INTO rating VALUES (1, 's-1', 7, 1);
      INSERT INTO friend VALUES (1, 2)`,
    files: withXml(
      '<model name="rating"><config><option name="label">#{id}: {menu.meal.title}</option></config></model>',
    ),
  });
  const view = (name) => site.admin.view(`com_db/${name}`);

  it('names a to-one relation after its column, and a to-many one after its far table', () => {
    expect(relationsOf(site, 'flight')).toEqual({
      origin: 'belongsTo airport',
      destination: 'belongsTo airport',
      Pilot: 'belongsTo Pilot',
      menu: 'hasMany menu',
      meal: 'belongsToMany meal',
    });
  });

  it('names a relation of several columns after its target', () => {
    expect(relationsOf(site, 'rating')).toEqual({ meal_sku: 'belongsTo meal', menu: 'belongsTo menu' });
  });

  it('tells clashing names apart by their columns', () => {
    expect(Object.keys(relationsOf(site, 'airport')).toSorted()).toEqual([
      'flight_by_destination_id',
      'flight_by_origin_id',
    ]);
    expect(relationsOf(site, 'Pilot')).toEqual({
      ReportsTo: 'belongsTo Pilot',
      Pilot_by_ReportsTo: 'hasMany Pilot',
      Pilot_by_one_id: 'belongsToMany Pilot',
      Pilot_by_other_id: 'belongsToMany Pilot',
      friend_by_one_id: 'hasMany friend',
      friend_by_other_id: 'hasMany friend',
      flight: 'hasMany flight',
      licence: 'hasOne licence',
    });
  });

  it('follows a pivot from a table to itself in each direction', async () => {
    const friendsOf = async (name) =>
      (await view('Pilot').list({ relation: { [name]: {} } })).items.map((pilot) => pilot[name].map(({ $id }) => $id));
    expect([await friendsOf('Pilot_by_one_id'), await friendsOf('Pilot_by_other_id')]).toEqual([
      [['2'], []],
      [[], ['1']],
    ]);
  });

  it('follows a foreign key to a unique column that is not the key', async () => {
    expect(await view('rating').values('meal_sku.$ref', { filter: { 'meal_sku.$ref': { value: 1 } } })).toEqual([
      { $id: '1', $label: 'Soup' },
    ]);
  });

  it('follows a one-to-one relation from its far side', async () => {
    expect(await view('Pilot').values('licence.pilot_id')).toEqual([1, null]);
  });

  it.each([
    ['a column that ends in "name"', 'airport', ['Paris', 'Tokyo']],
    ["a person's names rather than their title", 'Pilot', ['Ada Moor', 'Solo']],
    ['a title, or the next name where it is empty', 'meal', ['Soup', 's-2']],
    ['its noun and key where it has no text', 'flight', ['Flight 7']],
    ['never a password', 'licence', ['Licence 1']],
    ['both ends of a pivot', 'menu', ['Flight 7 – Soup']],
    ['what the option label says', 'rating', ['#1: Soup']],
  ])('labels a record by %s', async (_rule, name, labels) => {
    expect(await view(name).values('$label')).toEqual(labels);
  });

  it('finds a record in a picker by the label that it is shown under', async () => {
    expect((await view('Pilot').choices({ search: 'ada moor' })).body.choices).toEqual([
      { value: '1', label: 'Ada Moor' },
    ]);
  });

  it('trusts column names in a database with no foreign keys', async () => {
    const engine = dialect === 'mysql' ? 'ENGINE=MyISAM' : '';
    const bare = await aSite({
      dialect,
      sql: `CREATE TABLE authors (id INT PRIMARY KEY) ${engine}; CREATE TABLE books (id INT PRIMARY KEY, author_id INT, isbn_id INT) ${engine}`,
    });
    expect([relationsOf(bare, 'books'), relationsOf(bare, 'authors')]).toEqual([
      { author: 'belongsTo authors' },
      { books: 'hasMany books' },
    ]);
  });
});
