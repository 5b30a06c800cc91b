import { expect, it } from 'vitest';
import { trustedActor } from '../../server/access/actor.ts';
import { pullDesign } from '../../server/design/saving.ts';
import { appScript, corpus } from '../support/corpus.ts';
import { dialects } from '../support/databases.ts';
import { aSite } from '../support/site.ts';
import { designerOf, screensOf, validateOverrides } from './shop.ts';

const apps = [
  ['wordpress', 'mysql'],
  ['pterodactyl', 'mysql'],
  ['umami', 'postgres'],
].filter(([, dialect]) => corpus && dialects.includes(dialect));

it.for(apps)(
  '%s opens in Design, rolls up, and is the same after a pull',
  { timeout: 180_000 },
  async ([name, dialect]) => {
    const site = await aSite({ dialect, sql: appScript(name) });
    const design = designerOf(site.admin);
    const [{ views }] = (await design.overview()).components;
    const faults = [];
    for (const [index, { name: view }] of views.entries()) {
      const [address, client, { fields, layouts }] = [
        { component: 'com_db', view },
        site.admin.view(`com_db/${view}`),
        await design.table(view),
      ];
      const fieldsUnder = async (under) =>
        (await site.admin.get(`${client.base}/fields?under=${encodeURIComponent(under)}`)).body.fields;
      for (const { rollsUp } of (await fieldsUnder('')).filter((each) => each.rollsUp)) {
        const select = (await fieldsUnder(rollsUp)).map(({ column }) => column.name);
        faults.push((await client.query({ select, order: { [select.at(-1)]: 'DESC' } })).body.error);
      }
      if (index % 8 > 0 || !layouts.edit) continue;
      const sections = layouts.edit.sections.map((section, place) => ({
        ...section,
        tab: `Tab ${place}`,
        fields: section.fields.toReversed(),
      }));
      await design.save({ kind: 'field', ...address, column: fields.at(-1).name, settings: { label: 'Renamed' } });
      await design.save({ kind: 'layout', ...address, screen: 'edit', sections });
      expect((await design.table(view)).layouts.edit.sections).toMatchObject(
        sections.map(({ tab, fields: own }) => ({ tab, fields: own })),
      );
    }
    expect([faults.length > 0, faults.filter(Boolean)]).toEqual([true, []]);
    const before = await screensOf(site.admin);
    await pullDesign(site.site.workshop, trustedActor, false);
    expect(await screensOf(site.admin)).toEqual(before);
    validateOverrides(site.folder);
  },
);
