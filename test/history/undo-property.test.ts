import { isDeepStrictEqual } from 'node:util';
import { describe, expect, it } from 'vitest';
import { dialects } from '../support/databases.ts';
import { aSite } from '../support/site.ts';
import { dumpOf, randomFrom, randomSchema, randomWrite, scriptOf, send, tallyOf } from './schemas.ts';

/** One round has 100 cases. Set UNDO_ROUNDS for a long run. */
const rounds = Array.from({ length: Number(process.env.UNDO_ROUNDS ?? 1) }, (_, index) => index + 1);
const [SCHEMAS, WRITES] = [10, 10];

async function open(dialect, random) {
  const schemas = Array.from({ length: SCHEMAS }, (_, index) => randomSchema(random, dialect, `s${index}t`));
  const site = await aSite({ dialect, sql: schemas.map((tables) => scriptOf(tables, dialect)).join('\n') });
  return { site, schemas };
}

describe.each(dialects)('random schemas on %s', { timeout: 120_000 }, (dialect) => {
  it.each(rounds)('every write is refused, warned of, or undone and redone exactly: round %i', async (round) => {
    const random = randomFrom(round);
    const { site, schemas } = await open(dialect, random);
    const outcomes = { exact: 0, refused: 0, warned: 0, warnedWithTriggers: 0 };
    for (const tables of schemas) {
      const all = [...tables, tallyOf(tables)];
      const warned = tables.some(({ trigger }) => trigger) ? 'warnedWithTriggers' : 'warned';
      for (let count = 0; count < WRITES; count += 1) {
        const before = await dumpOf(site, all);
        const write = randomWrite(random, tables, before);
        const impact = write.values
          ? undefined
          : await site.admin.post(`/api/com_db/${write.table.name}/impact`, { task: 'remove', ids: write.ids });
        // What is warned of is left undone, so that the rows last for the other cases.
        if (impact?.body.undoCaveat) {
          outcomes[warned] += 1;
          continue;
        }
        const reply = await send(site.admin, write);
        const after = await dumpOf(site, all);
        const story = {
          script: scriptOf(tables, dialect),
          table: write.table.name,
          ids: write.ids,
          values: write.values,
        };
        expect({ ...story, ...reply.body, status: reply.status }).toMatchObject({
          status: expect.toBeOneOf([200, 409, 422]),
        });
        expect({ story, isRecorded: Boolean(reply.body.changeId) }).toEqual({
          story,
          isRecorded: !isDeepStrictEqual(after, before),
        });
        if (!reply.body.changeId) {
          outcomes.refused += 1;
          continue;
        }
        const [{ undoCaveat }] = (await site.admin.get('/api/changes')).body.changes;
        const undone = await site.admin.undo(reply.body.changeId);
        // An edit has no confirmation, so its warning stands in the list of changes.
        if (write.values && undoCaveat) {
          outcomes[warned] += 1;
          continue;
        }
        expect({ story, error: undone.body.error, rows: await dumpOf(site, all) }).toEqual({ story, rows: before });
        outcomes.exact += 1;
        if (tables.some(({ shape }) => shape === 'keyless')) continue;
        const redone = await site.admin.undo(undone.body.changeId);
        expect({ story, error: redone.body.error, rows: await dumpOf(site, all) }).toEqual({ story, rows: after });
        const again = await site.admin.undo(redone.body.changeId);
        expect({ story, error: again.body.error, rows: await dumpOf(site, all) }).toEqual({ story, rows: before });
      }
    }
    if (process.env.UNDO_ROUNDS) console.log(dialect, JSON.stringify(outcomes));
    expect(outcomes.exact).toBeGreaterThan(outcomes.warned);
  });
});
