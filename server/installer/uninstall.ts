import { cpSync, existsSync, renameSync } from 'node:fs';
import path from 'node:path';
import { componentsOf, IMPLICIT_COMPONENT } from '../component/folders.ts';
import { findManifest, readInstallRecord } from '../component/manifest.ts';
import type { BackdeskOptions } from '../site/settings.ts';
import { tableSql, type Table } from '../database/schema.ts';
import { sql } from '../database/sql.ts';
import { messageOf, SetupError } from '../common/errors.ts';
import { suggest } from '../common/naming.ts';
import { atWorkbench, installedVersion, type Workbench } from './install.ts';
import { loadScript } from './package.ts';
import { SchemaRunner } from './schema.ts';

/** Those that others refer to go last. It never cascades into tables that are not the component's. */
async function dropTables({ database }: Workbench, all: Table[], own: string[]): Promise<string[]> {
  const left = all.filter(({ id }) => own.includes(id));
  const refersTo = (table: Table, other: Table) =>
    table !== other && table.foreignKeys.some((key) => key.table === other.id);
  const outsider = all.find((table) => !left.includes(table) && left.some((each) => refersTo(table, each)));
  if (outsider) throw new SetupError(`The table ${outsider.id} refers to the component's tables, so none was dropped.`);
  const dropped: string[] = [];
  while (left.length > 0) {
    const index = Math.max(
      left.findIndex((table) => !left.some((other) => refersTo(other, table))),
      0,
    );
    for (const table of left.splice(index, 1)) {
      await database
        .execute(table.isView ? sql`drop view ${tableSql(table)}` : sql`drop table ${tableSql(table)}`)
        .catch((error: unknown) => {
          throw new SetupError(
            `${table.id} cannot be dropped: ${messageOf(error).split(' - ').at(-1)}. Dropped so far: ${dropped.join(', ') || 'none'}.`,
          );
        });
      dropped.push(table.id);
    }
  }
  return dropped;
}

/** Removes a component's files. Its overrides, its fof.user.xml and, unless asked, its tables stay. */
export function uninstall(name: string, options: BackdeskOptions, shouldDrop: boolean): Promise<string[]> {
  return atWorkbench(options, async (bench) => {
    const { settings, database, modules, scratch, warn } = bench;
    const all = componentsOf(settings.site).filter((each) => each.name !== IMPLICIT_COMPONENT);
    const folders = all.find((each) => each.name === name);
    if (!folders)
      throw new SetupError(
        `${name} is not installed.${suggest(
          name,
          all.map((each) => each.name),
        )}`,
      );
    const neededBy = all
      .filter(({ root }) => readInstallRecord(root)?.needs[name] !== undefined)
      .map((each) => each.name);
    if (neededBy.length > 0) throw new SetupError(`${neededBy.join(', ')} needs ${name}. Uninstall that first.`);

    const manifest = findManifest(folders.root, settings.limits);
    const { script } = await loadScript(folders.root, manifest, modules);
    try {
      await script.uninstall({
        type: 'uninstall',
        previousVersion: installedVersion(folders.root, settings),
        knex: database.pool,
        prefix: settings.prefix,
      });
    } catch (error) {
      throw new SetupError(`${name} refuses to be uninstalled: ${messageOf(error)}`);
    }
    const lines = [`Uninstalled ${name}.`];
    const own = readInstallRecord(folders.root)?.tables ?? [];
    if (shouldDrop) {
      const runner = new SchemaRunner(database, settings, warn);
      const before = (await runner.tables()).map(({ id }) => id);
      for (const file of manifest ? runner.findFiles(manifest, folders.backend, 'uninstall') : [])
        await runner.runFile(file);
      await dropTables(bench, await runner.tables(), own);
      lines.push(`Dropped: ${before.filter((id) => own.includes(id)).join(', ') || 'no table'}.`);
    } else if (own.length > 0) lines.push(`Its ${own.length} tables are kept.`);

    const userFile = path.join(folders.backend, 'fof.user.xml');
    if (existsSync(userFile)) {
      const kept =
        ['fof.user.xml', `fof.user.${Date.now()}.xml`]
          .map((file) => path.join(folders.overrides, file))
          .find((file) => !existsSync(file)) ?? '';
      cpSync(userFile, kept);
      lines.push(`Its fof.user.xml is now ${kept}.`);
    }
    renameSync(folders.root, path.join(scratch, 'removed'));
    return lines;
  });
}
