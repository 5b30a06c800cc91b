import { givenSite } from '../support/site.ts';

/** A Wednesday. */
export const NOW = '2031-04-30T12:00:00Z';

export const atlasSql = `
  CREATE TABLE continents (id SERIAL KEY, name VARCHAR(40) NOT NULL, published INT);
  CREATE TABLE countries (id SERIAL KEY, name VARCHAR(40) NOT NULL, published INT, continent_id INT REFERENCES continents (id));
  CREATE TABLE cities (
    id SERIAL KEY, name VARCHAR(40) NOT NULL, alias VARCHAR(40), population INT, tax DECIMAL(6,2), capital BOOLEAN,
    surveyed DATETIME, published INT, created_by INT, country_id INT REFERENCES countries (id));
  CREATE TABLE travellers (id SERIAL KEY, name VARCHAR(40) NOT NULL, surname VARCHAR(40), photo VARCHAR(40));
  CREATE TABLE visits (
    city_id INT NOT NULL REFERENCES cities (id), traveller_id INT NOT NULL REFERENCES travellers (id), nights INT,
    PRIMARY KEY (city_id, traveller_id));

  INSERT INTO continents VALUES (1, 'Europe', 1), (2, 'Asia', 0), (3, 'America', 1);
  INSERT INTO countries VALUES (1, 'France', 1, 1), (2, 'Japan', 1, 2), (3, 'Costa Rica', 0, 3), (4, 'Greece', 1, 1);
  INSERT INTO cities VALUES
    (1, 'Paris',    'paris', 2100, 2.50, true,  '2031-04-30 11:30:00', 1, NULL, 1),
    (2, 'Lyon',     'lyon',   500, 1.10, false, '2031-04-30 00:00:00', 0, 2,    1),
    (3, 'Tokyo',    'tokyo', 9700, 0.20, true,  '2031-04-29 23:59:59', 1, NULL, 2),
    (4, 'Kyoto',    '',      1400, NULL, false, '2031-05-01 00:00:00', 0, NULL, 2),
    (5, 'San José', 'sjo',    500, 0.10, true,  '2031-03-15 08:00:00', 1, NULL, 3),
    (6, 'Atlantis', NULL,       0, NULL, NULL,  NULL,                  1, NULL, NULL);
  INSERT INTO travellers VALUES (1, 'Chris', 'Moor', 'chris.jpg'), (2, 'Ana', NULL, 'ana.jpg'), (3, 'Ζωή', 'Οδυσσέας', NULL);
  INSERT INTO visits VALUES (1, 1, 3), (1, 2, 1), (1, 3, 2), (2, 1, 4), (3, 2, 7), (3, 3, 5);`;

/** Six cities with their countries, continents and travellers, at a fixed time. */
export const givenAtlas = (dialect, { files, options } = {}) =>
  givenSite({ dialect, sql: atlasSql, files, options: { clock: () => new Date(NOW), ...options } });

/** Items without what every item carries. */
export const bare = (value) =>
  JSON.parse(JSON.stringify(value), (_, each) => {
    if (each?.$etag === undefined) return each;
    const { $id: _id, $etag: _etag, $can: _can, ...fields } = each;
    return fields;
  });

/** The statements that reach the user's database during some work. */
export async function statementsOf({ site }, work) {
  const statements = [];
  const listen = ({ sql }) => statements.push(sql);
  site.database.pool.on('query', listen);
  try {
    await work();
  } finally {
    site.database.pool.off('query', listen);
  }
  return statements;
}
