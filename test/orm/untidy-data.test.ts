// What the property test's tidy tables lack: dangling keys, hidden parents, and collations that equate spellings.
import { describe, expect, it } from 'vitest';
import { tuning } from '../../server/orm/paging/tuning.ts';
import { dialects } from '../support/databases.ts';
import { givenSite, withXml } from '../support/site.ts';
import { fastPathsTaken, modelAtScale } from './fast-paths.ts';

const caseBlind = { sqlite: 'COLLATE NOCASE', postgres: 'COLLATE case_blind', mysql: 'COLLATE utf8mb4_general_ci' };
const caseBlindCollation = `CREATE COLLATION case_blind (provider = icu, locale = 'und-u-ks-level2', deterministic = false);`;

const trigramIndex = 'CREATE EXTENSION pg_trgm; CREATE INDEX ON book USING gin (title COLLATE "default" gin_trgm_ops);';

const sqlFor = (dialect) => `
  ${dialect === 'postgres' ? caseBlindCollation : ''}
  CREATE TABLE shelf (id INT PRIMARY KEY, name VARCHAR(20) ${caseBlind[dialect]} NOT NULL, open INT NOT NULL);
  CREATE TABLE book (id INT PRIMARY KEY, title VARCHAR(20) ${caseBlind[dialect]} NOT NULL, shelf_id INT);
  CREATE INDEX book_shelf ON book (shelf_id);
  CREATE INDEX book_title ON book (title);
  ${dialect === 'postgres' ? trigramIndex : ''}
  INSERT INTO shelf VALUES (1, 'art', 1), (2, 'ART', 1), (3, 'archive', 0), (4, 'law', 1), (5, 'war', 1), (6, 'zoo', 1);
  INSERT INTO book VALUES
    (1, 'Odes', 2), (2, 'odes', 1), (3, 'ODES', 2), (4, 'Acts', 1), (5, 'odes', 6), (6, 'Odes', 6), (7, 'Paſt', 6),
    (8, 'dangling', 99), (9, 'hidden', 3), (10, 'loose', NULL), (11, 'Tarİf', 6), (12, '300 \u212a', 4);`;

const files = withXml('<model name="shelf"><orm><filter name="open" value="1"/></orm></model>');

describe.each(dialects)('fast paths on %s', (dialect) => {
  const site = givenSite({ dialect, sql: sqlFor(dialect), files });

  async function idsOf(description, size = 'medium') {
    const model = modelAtScale(site, 'book', { size, tuning: { ...tuning, deepOffset: 1, tieWindow: 2 } });
    return (await model.orm(description).getItems()).map(({ id }) => id);
  }

  it('mingles the children of parents whose names tie', async () => {
    const taken = fastPathsTaken();
    const filter = { shelf_id: { type: 'multi', value: [1, 2, 4, 6] } };
    expect(await idsOf({ filter, order: { 'shelf.name': 'ASC' }, pagination: { limit: 3 } })).toEqual([1, 2, 3]);
    expect([...taken]).toContainEqual(expect.stringContaining('parents'));
  });

  it('puts rows whose parent is NULL, missing or hidden where NULL sorts', async () => {
    const taken = fastPathsTaken();
    const [nullsFirst, firstWithParent] = dialect === 'postgres' ? ['DESC', 5] : ['ASC', 1];
    const ids = await idsOf({ order: { 'shelf.name': nullsFirst }, pagination: { limit: 4 } });
    expect(ids).toEqual([8, 9, 10, firstWithParent]);
    expect(taken).toContain('missing parents');
  });

  it.each([1, 5, 6, 7, 9, 11, 12])('starts at row %i among spellings that the collation equates', async (start) => {
    const all = await idsOf({ order: { title: 'ASC' } }, 'small');
    expect(await idsOf({ order: { title: 'ASC' }, pagination: { start, limit: 2 } })).toEqual(
      all.slice(start, start + 2),
    );
  });

  it('finds the matches before the page, with no total, only where a search index makes that cheap', async () => {
    const taken = fastPathsTaken();
    const search = { box: { on: { title: 'like' }, value: 'odes' } };
    const model = modelAtScale(site, 'book', { size: 'medium', tuning });
    const { items } = await model.orm({ search, pagination: { start: 2, limit: 2, total: false } }).getList();
    expect(items.map(({ id }) => id)).toEqual([3, 5]);
    expect(taken.has('few matches')).toBe(dialect === 'postgres');
  });

  it.each([
    ['past', 7],
    ['TARIF', 11],
    ['k', 12],
  ])('finds "%s" under a spelling beyond ASCII', async (value, id) => {
    expect(await idsOf({ search: { box: { on: { title: 'like' }, value } } })).toEqual([id]);
  });
});
