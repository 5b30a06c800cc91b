import { describe, expect, it } from 'vitest';
import { backdesk } from '../support/cli.ts';
import { succeeded } from '../support/client.ts';
import { dialects } from '../support/databases.ts';
import { givenSite } from '../support/site.ts';

const digits = Array.from({ length: 100 }, (_, index) => `(${index}, 'depot ${index}')`);
const analyze = { sqlite: 'ANALYZE', postgres: 'ANALYZE', mysql: 'ANALYZE TABLE parcel' };

// Ten thousand parcels, which is the fewest that get advice, and a hundred depots.
const sqlFor = (dialect) => `
  CREATE TABLE depot (id INT PRIMARY KEY, name VARCHAR(20));
  CREATE TABLE parcel (id INT PRIMARY KEY, code VARCHAR(20), weight INT, price INT, urgent BOOLEAN, depot_id INT);
  CREATE INDEX parcel_price ON parcel (price);
  INSERT INTO depot VALUES ${digits.join()};
  INSERT INTO parcel SELECT a.id * 100 + b.id, CONCAT(a.name, b.id), a.id + b.id, a.id * b.id, a.id = 1, b.id FROM depot a, depot b;
  ${analyze[dialect]};`;

describe.each(dialects)('advice on indexes on %s', (dialect) => {
  const site = givenSite({ dialect, sql: sqlFor(dialect) });
  const adviceOn = async (description, view = 'parcel') =>
    succeeded(await site.admin.post(`/api/com_db/${view}/advice`, description)).advice;

  it.each([
    { grid: 'a sort', description: { order: { weight: 'DESC' } }, column: 'weight' },
    { grid: 'a filter', description: { filter: { weight: { type: 'range', from: 5 } } }, column: 'weight' },
    {
      grid: 'a filter on a parent',
      description: { filter: { 'depot.name': { value: 'depot 1' } } },
      column: 'depot_id',
    },
    { grid: 'a sort by a parent', description: { order: { depot: 'ASC' } }, column: 'depot_id' },
  ])('names the index that $grid lacks', async ({ description, column }) => {
    const statement = expect.stringMatching(new RegExp(`^CREATE INDEX .*parcel. \\(.${column}.\\);$`));
    expect(await adviceOn(description)).toEqual([
      { reason: expect.stringContaining('every row of parcel'), statement },
    ]);
  });

  it.each([
    { case: 'an indexed column', description: { order: { price: 'ASC' }, filter: { price: { value: 4 } } } },
    { case: 'a boolean', description: { order: { urgent: 'ASC' }, filter: { urgent: { value: true } } } },
    { case: 'a filter that is off', description: { filter: { weight: { value: '' } } } },
    { case: 'a small table', description: { order: { name: 'ASC' } }, view: 'depot' },
  ])('has nothing to say of $case', async ({ description, view }) => {
    expect(await adviceOn(description, view)).toEqual([]);
  });

  it('advises trigrams for a search where the database has them, and falls silent once that is done', async () => {
    const grid = { search: { box: { on: { code: 'like', $id: 'exact' }, value: 'depot 42' } }, order: { code: 'ASC' } };
    const statements = (await adviceOn(grid)).map(({ statement }) => statement);
    const trigrams = [expect.stringContaining('EXTENSION'), expect.stringContaining('gin_trgm_ops')];
    expect(statements).toEqual([expect.stringContaining('code'), ...(dialect === 'postgres' ? trigrams : [])]);
    for (const statement of statements) await site.sql(statement);
    expect(await adviceOn(grid)).toEqual([]);
  });

  it.runIf(dialect === 'sqlite')('is for super users alone', async () => {
    const manager = await site.user('mary', 'Manager');
    expect((await manager.post('/api/com_db/parcel/advice')).status).toBe(403);
  });

  it.runIf(dialect === 'sqlite')('is printed for every view by the command, which changes nothing', async () => {
    const schema = () => site.sql('SELECT sql FROM sqlite_schema');
    const before = await schema();
    const { status, stdout } = await backdesk(['doctor', '--site', site.folder, '--db', site.options.db]);
    expect(status).toBe(0);
    expect(stdout).toContain('CREATE INDEX `parcel_weight_ix` ON `parcel` (`weight`);');
    expect(stdout).not.toContain('`price`');
    expect(await schema()).toEqual(before);
  });
});
