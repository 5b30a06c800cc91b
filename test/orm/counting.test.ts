import { describe, expect, it } from 'vitest';
import { ALWAYS } from '../../server/database/sql.ts';
import { Trial } from '../../server/orm/paging/trial.ts';
import { dialects } from '../support/databases.ts';
import { aSite, withXml } from '../support/site.ts';
import { fastPathsTaken } from './fast-paths.ts';

const sql = `
  CREATE TABLE town (id INT PRIMARY KEY, open INT NOT NULL);
  CREATE TABLE guest (id INT PRIMARY KEY);
  CREATE TABLE stay (town_id INT CONSTRAINT to_town REFERENCES town, guest_id INT REFERENCES guest, PRIMARY KEY (town_id, guest_id));
  INSERT INTO town VALUES (1, 1), (2, 0), (3, 1);
  INSERT INTO guest VALUES (1), (2);
  INSERT INTO stay VALUES (1, 1), (1, 2), (2, 1), (2, 2), (3, 1);`;

const orphans = 'INSERT INTO stay VALUES (9, 1), (9, 2);';
const dropKey = 'ALTER TABLE stay DROP CONSTRAINT to_town;';
const addKey = 'ALTER TABLE stay ADD FOREIGN KEY (town_id) REFERENCES town';

describe.runIf(dialects.includes('postgres'))('a total of rows with given links', () => {
  async function count(site, options = { value: [1, 2] }) {
    const taken = fastPathsTaken();
    const filter = { guest: { type: 'pivot', ...options } };
    const { body } = await site.admin.view('com_db/town').query({ filter });
    expect(body.total).toBe(body.items.length);
    return [body.total, taken.has('links alone')];
  }

  it('is counted on the pivot alone, unless one row may have two of the links', async () => {
    const site = await aSite({ dialect: 'postgres', sql });
    expect(await count(site)).toEqual([2, true]);
    expect(await count(site, { value: [1, 2], logic: 'OR' })).toEqual([3, false]);
  });

  it('leaves out hidden rows', async () => {
    const files = withXml('<model name="town"><orm><filter name="open" value="1"/></orm></model>');
    expect(await count(await aSite({ dialect: 'postgres', sql, files }))).toEqual([1, false]);
  });

  it.each([
    ['was never validated', `${dropKey} ${orphans} ${addKey} NOT VALID`],
    ['is deferrable', `${dropKey} ${addKey} DEFERRABLE`],
    ['has been switched off', `ALTER TABLE stay DISABLE TRIGGER ALL; ${orphans}`],
    ['leads to a table with row security', 'ALTER TABLE town ENABLE ROW LEVEL SECURITY'],
  ])('does not rest on a key that %s', async (_, change) => {
    const site = await aSite({ dialect: 'postgres', sql });
    await site.site.schemaWatch.check();
    await site.sql(change);
    await site.site.schemaWatch.check();
    expect(await count(site)).toEqual([2, false]);
  });
});

describe('a trial of two ways', () => {
  const runs = (trial, count, [usual, other]) =>
    Array.from({ length: count }, () => {
      const isOther = trial.next().length > 0;
      trial.note(isOther, isOther ? other : usual);
      return isOther;
    });

  it('begins with the usual way, tries each twice, and keeps to the quicker', () => {
    expect(runs(new Trial(ALWAYS), 7, [60, 40])).toEqual([false, true, false, true, true, true, true]);
    expect(runs(new Trial(ALWAYS), 7, [60, 90])).toEqual([false, true, false, true, false, false, false]);
  });

  it('changes its mind once the slower way has become the quicker', () => {
    const trial = new Trial(ALWAYS);
    runs(trial, 10, [60, 90]);
    expect(runs(trial, 30, [60, 20]).slice(-3)).toEqual([true, true, true]);
  });
});
