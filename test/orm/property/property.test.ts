// PROPERTY_CASES sets the number of cases per database, and PROPERTY_SEED the seed of the first batch.
import { describe, expect, it, onTestFailed } from 'vitest';
import { fastPaths } from '../../../server/orm/paging/tuning.ts';
import { dialects } from '../../support/databases.ts';
import { aSite, withXml } from '../../support/site.ts';
import { fastPathsTaken, modelAtScale } from '../fast-paths.ts';
import { addComputed, withoutRows } from './derived.ts';
import { randomDescription, randomGrid } from './descriptions.ts';
import { diceFor } from './dice.ts';
import { evaluate, NOW } from './evaluator.ts';
import { randomWorld } from './worlds.ts';

const WORLDS_PER_BATCH = 5;
const CASES_PER_WORLD = 50;
const cases = Number(process.env.PROPERTY_CASES ?? 250);
const firstSeed = Number(process.env.PROPERTY_SEED ?? 1);
const seeds = Array.from({ length: Math.ceil(cases / WORLDS_PER_BATCH / CASES_PER_WORLD) }, (_, at) => firstSeed + at);

/** Leaves out what the evaluator does not model, and the last digits of an average that is a float. */
function essence(value) {
  const kept = (key, each) => {
    if (key === '$etag' || key === '$can') return undefined;
    return key === 'avg' && typeof each === 'number' ? Number(each.toPrecision(13)) : each;
  };
  return JSON.parse(JSON.stringify(value, kept));
}

/** The ids on every page, from the first one until `following` gives no more. */
async function walk(list, first, following, most) {
  const pages = [];
  for (let pagination = first; pagination && pages.length <= most;) {
    const reply = await list(pagination);
    pages.push(reply.items.map((item) => item.$id));
    pagination = following(reply);
  }
  return pages;
}

const walks = {
  offsets: async (list, most) =>
    (await walk(list, { start: 0 }, ({ start, limit, next }) => next && { start: start + limit }, most)).flat(),
  forward: async (list, most) => (await walk(list, {}, ({ next }) => next && { after: next }, most)).flat(),
  backward: async (list, most) =>
    (await walk(list, { last: true }, ({ previous }) => previous && { before: previous }, most)).toReversed().flat(),
};

const randomScale = (dice) => ({
  size: dice.pick(['small', 'medium', 'medium', 'large', undefined]),
  tuning: {
    deepOffset: dice.pick([1, 3, 1000]),
    tieWindow: dice.between(1, 4),
    fewMatches: dice.pick([2, 1000]),
    missingParents: dice.pick([0, 100, 100]),
  },
});

/** Only PostgreSQL has workers and vouches for its keys; MariaDB needs its sorts bounded, and SQLite leading to links. */
const onlyOn = {
  'count without workers': 'postgres',
  'links alone': 'postgres',
  'bounded sort': 'mysql',
  'few links': 'sqlite',
  'from the links': 'sqlite',
};

describe.each(dialects)('random descriptions on %s', (dialect) => {
  it.each(seeds)('agree with the evaluator, and their pages hold each row once (seed %i)', async (seed) => {
    const dice = diceFor(seed);
    const worlds = Array.from({ length: WORLDS_PER_BATCH }, (_, at) => randomWorld(dice, dialect, at));
    const site = await aSite({
      dialect,
      sql: worlds.map(({ script }) => script).join('\n'),
      options: { clock: () => new Date(NOW) },
    });

    const taken = fastPathsTaken();
    let running;
    onTestFailed(() => console.error(`The failing case: ${running}`));
    for (const world of worlds) {
      for (let count = 0; count < CASES_PER_WORLD; count += 1) {
        const table = dice.pick(world.tables);
        const description = (dice.chance(0.6) ? randomDescription : randomGrid)(dice, table);
        const scale = randomScale(dice);
        running = `${table.name} ${JSON.stringify(description)} ${JSON.stringify(scale)}`;
        const listOf = (asked) => modelAtScale(site, table.name, scale).orm(asked).getList();

        const { items, total: matches, groups, aggregates } = await listOf(description);
        expect(essence({ items, total: matches, groups, aggregates })).toEqual(
          essence(evaluate(world, table, description)),
        );

        const { filter, search, groupOrder, order } = description;
        const rows = { select: [table.key[0]], filter, search, groupOrder, order };
        const ids = evaluate(world, table, rows).items.map((item) => item.$id);
        const total = dice.chance(0.3);
        const limit = dice.between(Math.ceil(ids.length / 6) || 1, Math.ceil(ids.length / 2) || 1);
        const page = (pagination) => listOf({ ...rows, pagination: { ...pagination, limit, total } });
        const way = dice.pick(Object.keys(walks));
        expect(await walks[way](page, ids.length)).toEqual(ids);
      }
    }
    // Another seed may miss a rare one by chance.
    const expected = seed === 1 ? fastPaths.filter((path) => (onlyOn[path] ?? dialect) === dialect) : [];
    expect(expected.filter((path) => !taken.has(path))).toEqual([]);
  });

  it.each(seeds)(
    'agree with it on rollups and computed fields, for a user with hidden rows (seed %i)',
    async (seed) => {
      const dice = diceFor(seed);
      const worlds = Array.from({ length: WORLDS_PER_BATCH }, (_, at) => randomWorld(dice, dialect, at));
      // Nothing leads to a sale or a tag but to-many relations.
      const xml = worlds
        .map(
          ({ tables }) =>
            addComputed(dice, tables) +
            tables
              .slice(2)
              .map((table) => withoutRows(table, ['a', 'ab', 'Москва', '55', 'k_9', '7']))
              .join(''),
        )
        .join('');
      const site = await aSite({
        dialect,
        sql: worlds.map(({ script }) => script).join('\n'),
        files: withXml(xml),
        options: { clock: () => new Date(NOW) },
      });
      expect(site.site.diagnostics.all.map(({ message }) => message)).toEqual([]);
      await site.user('viewer', 'Viewer');
      const container = await site.container().forUser('viewer');

      let running;
      onTestFailed(() => console.error(`The failing case: ${running}\n${xml}`));
      for (const world of worlds) {
        for (let count = 0; count < CASES_PER_WORLD / 2; count += 1) {
          const table = dice.pick(world.tables);
          const description = randomDescription(dice, table, 0);
          running = `${table.name} ${JSON.stringify(description)}`;
          const size = dice.pick(['small', 'medium']);
          function listOf(asked) {
            const model = container.model(table.name);
            model.$entity.table.size = size;
            return model.orm(asked).getList();
          }
          const { items, total, groups, aggregates } = await listOf(description);
          expect(essence({ items, total, groups, aggregates })).toEqual(essence(evaluate(world, table, description)));

          const rows = { select: [table.key[0]], order: description.order };
          const ids = evaluate(world, table, rows).items.map((item) => item.$id);
          const page = (pagination) => listOf({ ...rows, pagination: { ...pagination, limit: 9, total: false } });
          expect(await walks.forward(page, ids.length)).toEqual(ids);
        }
      }
    },
  );
});
