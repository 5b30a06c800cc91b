import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { scoreInference } from '../../server/inference/score.ts';
import { appScript, corpus } from '../support/corpus.ts';
import { dialects } from '../support/databases.ts';
import { aSite } from '../support/site.ts';

const apps = {
  wordpress: 'mysql',
  pterodactyl: 'mysql',
  inaturalist: 'postgres',
  umami: 'postgres',
  northwind: 'postgres',
};
const open = (name) =>
  name === 'chinook'
    ? aSite({ sql: `BEGIN; ${readFileSync(path.join(corpus, 'chinook/Chinook_Sqlite.sql'), 'utf8')}; COMMIT` })
    : aSite({ dialect: apps[name], sql: `${apps[name] === 'mysql' ? "SET sql_mode = '';" : ''}${appScript(name)}` });

/** Written from the applications' schemas, apart from the rules that it checks. */
const secretNames =
  /(^|_)(pass|password|salt|secret|token|nonces)$|_(activation|order|session)_key$|^(consumer|order|session)_key$|^(reset|access)_code$/;

describe.runIf(corpus && dialects.length === 3)('the corpus', () => {
  it.each(['chinook', 'northwind', 'pterodactyl'])('inference finds the foreign keys of %s again', async (name) => {
    const { site } = await open(name);
    const { found, missed, wrong } = await scoreInference(site.database, site.understanding.given);
    expect(found.length / (found.length + missed.length)).toBeGreaterThanOrEqual(0.9);
    expect(wrong).toEqual([]);
  });

  it('every table opens with no secret, references are links, and new records need no typed id or time', async () => {
    const count = { references: 0, links: 0, addable: 0, easy: 0 };
    for (const name of Object.keys(apps)) {
      const site = await open(name);
      const [{ views, addable }] = (await site.admin.get('/api/meta')).body.components;
      for (const { name: table } of views) {
        const view = site.admin.view(`com_db/${table}`);
        const { query, grid } = await view.meta();
        const fields = grid.fields.map(({ column }) => column);
        expect(
          fields.flatMap(({ name: each, target }) => (target ? [] : each)).filter((each) => secretNames.test(each)),
        ).toEqual([]);
        expect(JSON.stringify([await view.list(query), await view.list({ pagination: { limit: 300 } })])).not.toMatch(
          /\$2[aby]\$|\$P\$|JBSWY3DP|wc_order_z/,
        );
        const { columns, key } = site.container().model(table).$entity;
        const isPaired = (column) => columns.has(column.replace(/id$/, 'type'));
        const references = fields.filter(
          ({ field = '' }) => /_id$/i.test(field) && !isPaired(field) && (key.length > 1 || key[0]?.name !== field),
        );
        count.references += references.length;
        count.links += references.filter(({ target }) => target).length;
        if (!addable.includes(table)) continue;
        const { schema, uiSchema } = await view.meta('add');
        const isTyped = (field) =>
          !uiSchema.fields[field].source &&
          (/^(date|instant|uuid)/.test(columns.get(field)?.type.kind) || (key.length === 1 && key[0].name === field));
        count.addable += 1;
        count.easy += Number(!schema.required.some(isTyped));
      }
    }
    if (process.env.SHOW_COUNTS) console.log(count);
    expect(count.links / count.references).toBeGreaterThanOrEqual(0.9);
    expect(count.easy / count.addable).toBeGreaterThanOrEqual(0.95);
  });
});
