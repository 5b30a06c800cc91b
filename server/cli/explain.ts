import type { Command } from 'commander';
import { findView } from '../container/trusted.ts';
import { explainView, summaryOfInference, withheldTables, type Conclusion } from '../devtools/explain.ts';
import { scoreInference, type Score } from '../inference/score.ts';
import type { Site } from '../site/site.ts';
import { siteCommand, withSite, type SiteFlags } from './site-flags.ts';

const linesOf = (title: string, conclusions: Conclusion[]) => [
  `\n${title}`,
  ...conclusions.flatMap(({ column, conclusion, evidence, overrule }) => [
    `  ${[column, conclusion].filter(Boolean).join(' ')} (${evidence})`,
    ...(overrule ? [`      ${overrule}`] : []),
  ]),
];

function explain(site: Site, address: string | undefined, asJson: boolean): string {
  const { backend, understanding } = site;
  const chosen = address
    ? [findView(site, address)]
    : [...backend.components.values()].flatMap(({ views }) => views.values());
  const views = chosen.map((view) => ({
    view: `${view.component}/${view.name}`,
    conclusions: explainView(view, understanding),
  }));
  const withheld = address ? [] : withheldTables(backend, understanding);
  const recognised = understanding.conventions.map(({ name, marker }) => ({ name, evidence: marker }));
  if (asJson) return JSON.stringify({ recognised, views, withheld }, undefined, 2);
  return [
    summaryOfInference(backend, understanding).replace(/ "backdesk.*/, ''),
    ...recognised.map(({ name, evidence }) => `${name}: by ${evidence}`),
    'The XML under a line says otherwise. It goes inside <fof><common> in overrides/com_db/fof.user.xml.',
    ...views.flatMap(({ view, conclusions }) => (conclusions.length > 0 ? linesOf(view, conclusions) : [])),
    ...withheld.flatMap((each) => linesOf(each.table, [each])),
  ].join('\n');
}

function report({ found, missed, wrong, undeclared }: Score): string {
  const hidden = found.length + missed.length;
  const listed = (title: string, links: string[]) =>
    links.length > 0 ? [`\n${title}:`, ...links.map((link) => `  ${link}`)] : [];
  if (hidden === 0) return 'This database has fewer than two foreign keys, so there is no answer to compare with.';
  return [
    `Found ${found.length} of ${hidden} hidden foreign keys (${Math.floor((100 * found.length) / hidden)}%), with ${wrong.length} wrong.`,
    ...listed('Missed', missed),
    ...listed('Wrong', wrong),
    ...listed('Inferred where no foreign key is declared', undeclared),
  ].join('\n');
}

export function explainCommand(program: Command): void {
  siteCommand(
    program,
    'explain [view]',
    'print what was inferred, its evidence, and the XML that overrules it',
    'backdesk explain com_db/users --db postgres://user@localhost/shop',
  )
    .option('--json', 'print JSON')
    .option('--score', 'hide all foreign keys but one, and say how many inference finds again')
    .action((address: string | undefined, flags: SiteFlags & { json?: boolean; score?: boolean }) =>
      withSite(flags, async (site) => {
        if (!flags.score) return console.log(explain(site, address, flags.json === true));
        const score = await scoreInference(site.database, site.understanding.given);
        console.log(flags.json ? JSON.stringify(score, undefined, 2) : report(score));
      }),
    );
}
