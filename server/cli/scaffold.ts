import { existsSync } from 'node:fs';
import path from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { bareName, TableIndex } from '../component/entities.ts';
import { strandedGuards } from '../component/stranded-guards.ts';
import { trustedContainer } from '../container/trusted.ts';
import { saveScaffolding, writeUnlessEdited, type Written } from '../devtools/scaffold.ts';
import type { Site } from '../site/site.ts';
import { formatXml } from '../config/xml-writer.ts';
import { element } from '../config/xml.ts';
import type { Table } from '../database/schema.ts';
import { NotFoundError, SetupError } from '../common/errors.ts';
import { commaList } from '../common/lists.ts';
import { humanise, pascalCase, pluralOf, sameNoun, suggest } from '../common/naming.ts';
import { siteCommand, withSite, type SiteFlags } from './site-flags.ts';

type Flags = SiteFlags & { tables?: string; force?: boolean };

function componentName(text: string): string {
  if (/^com_[a-z\d_]+$/.test(text) && text !== 'com_db') return text;
  throw new InvalidArgumentError('Give a name such as com_shop.');
}

/** The tables asked for; else those named after the component; else all. */
function tablesFor(name: string, { journal, settings }: Site, listed: string[]): Table[] {
  const index = new TableIndex(journal.catalog.tables, settings.prefix);
  const own = index.tables.filter(({ id }) => id.startsWith(`${settings.prefix}${bareName(name)}_`));
  if (listed.length === 0) return own.length > 0 ? own : index.tables;
  return listed.map((table) => {
    const found = index.find(table) ?? index.conventional(name, table);
    if (found) return found;
    throw new NotFoundError(
      `There is no table "${table}".${suggest(
        table,
        index.tables.map(({ id }) => id),
      )}`,
    );
  });
}

function fofXml(name: string, tables: Table[], prefix: string): string {
  const option = (key: string, text: string) => element('option', { name: key }, [], text);
  const start = `${prefix}${bareName(name)}_`;
  const taken: string[] = [];
  const models = tables.map(({ id }) => {
    const isOwn = id.startsWith(start);
    const noun = pascalCase(pluralOf(isOwn ? id.slice(start.length) : id).replace(/[^\p{L}\p{N}]+/gu, '_')) || 'Tables';
    const rivals = taken.filter((other) => sameNoun(other, noun)).length;
    taken.push(noun);
    const config = element('config', {}, [option('tbl', isOwn ? `#__${id.slice(prefix.length)}` : id)]);
    return element('model', { name: rivals === 0 ? noun : `${noun}${rivals + 1}` }, [config]);
  });
  const container = element('container', {}, [
    option('title', humanise(bareName(name))),
    option('factoryClass', 'Magic'),
  ]);
  return formatXml(element('fof', {}, [element('common', {}, [container, ...models])]));
}

export function scaffoldCommand(program: Command): void {
  siteCommand(
    program,
    'scaffold',
    "write a component's XML and language strings from the schema",
    'backdesk scaffold com_shop --tables product,invoice --db shop.sqlite',
  )
    .argument('<component>', 'its name, such as com_shop', componentName)
    .option('--tables <names>', 'only these, with commas between them')
    .option('--force', 'overwrite files that have been edited')
    .action(async (name: string, flags: Flags) => {
      const force = flags.force ?? false;
      const written: Written[] = [];
      const only = await withSite(flags, async (site) => {
        const stranded = strandedGuards(site.settings.site, site.design, site.settings.limits);
        if (stranded) throw new SetupError(`Nothing was written. ${stranded}`);
        const tables = tablesFor(name, site, commaList(flags.tables));
        const { backend = path.join(site.settings.site, 'components', name, 'backend') } =
          site.backend.components.get(name)?.folders ?? {};
        const file = path.join(backend, 'fof.xml');
        // It may hold rules, so not even --force replaces it.
        written.push(writeUnlessEdited(file, fofXml(name, tables, site.settings.prefix), !existsSync(file)));
        return tables.map(({ id }) => id);
      });
      await withSite(flags, async (site) => {
        const component = site.backend.components.get(name);
        const served = component?.models.values().map(({ entity }) => entity?.table.id) ?? [];
        if (component) written.push(...saveScaffolding(component, trustedContainer(site, name), force, only));
        for (const { file, outcome } of written)
          console.log(`${outcome.padEnd(9)} ${path.relative(site.settings.site, file)}`);
        for (const table of only.filter((id) => !served.includes(id)))
          console.log(`${table} has no model. Add a <model> with the option tbl to fof.xml, and run this again.`);
        if (written.slice(1).some(({ outcome }) => outcome === 'kept'))
          console.log('Edited forms are kept; --force overwrites them.');
      });
    });
}
