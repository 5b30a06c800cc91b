import type { Command } from 'commander';
import { findView, trustedContainer } from '../container/trusted.ts';
import { examine } from '../doctor/examine.ts';
import type { Need } from '../doctor/needs.ts';
import { needsOfView } from '../doctor/views.ts';
import { siteCommand, withSite, type SiteFlags } from './site-flags.ts';

/** A name with a line break in it must not end the comment. */
const comment = (text: string) => `-- ${text.replace(/\s+/g, ' ')}`;

export function doctorCommand(program: Command): void {
  siteCommand(
    program,
    'doctor [views...]',
    'print the indexes that would speed up filters, sorts and searches; changes nothing',
    'backdesk doctor com_db/orders --db postgres://user@localhost/shop > indexes.sql',
  ).action((names: string[], flags: SiteFlags) =>
    withSite(flags, async (site) => {
      const all = [...site.backend.components.values()].flatMap(({ views }) =>
        views.values().filter(({ served }) => served),
      );
      const needs: Need[] = [];
      for (const view of names.length > 0 ? names.map((name) => findView(site, name)) : all)
        needs.push(...(await needsOfView(trustedContainer(site, view.component).controller(view))));
      const advice = await examine(site.database, needs);
      const opening =
        advice.length > 0
          ? 'Each index takes space and slows writes a little. Make those for what people really do.'
          : 'No index is missing.';
      console.log(
        [comment(opening), ...advice.map(({ reason, statement }) => `${comment(reason)}\n${statement}`)].join('\n\n'),
      );
    }),
  );
}
