import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { backdesk } from '../support/cli.ts';
import { writeFiles } from '../support/files.ts';
import { workshop } from '../support/workshop.ts';

const preloading = (code) => ({ env: { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(code)}` } });

describe('the command line', () => {
  it("has an example in every command's help", async () => {
    // One process prints them all, in place of parsing its arguments.
    const printAll = `import { Command } from "${pathToFileURL(path.resolve('node_modules/commander/esm.mjs'))}";
      const walk = (parent, name) => parent.commands.forEach((command) => {
        console.log("\\f" + name + command.name());
        command.outputHelp();
        walk(command, name + command.name() + " ");
      });
      Command.prototype.parseAsync = async function () { walk(this, "backdesk "); };`;
    const helps = (await backdesk([], preloading(printAll))).stdout.split('\f').slice(1);
    const nameIn = (help) => help.split('\n')[0];
    expect(helps.map(nameIn)).toEqual(expect.arrayContaining(['backdesk serve', 'backdesk user', 'backdesk user add']));
    expect(helps.filter((help) => !help.split(/\nExamples?:\n/)[1]?.includes(nameIn(help))).map(nameIn)).toEqual([]);
  });

  it('shows the progress of long jobs on a terminal, and clears it', async () => {
    const { folder, options, pack, shop } = await workshop();
    writeFiles(folder, { 'items.csv': 'myshop_item_id,title\n2,b' });
    const flags = ['--site', options.site, '--db', options.db, '--prefix', options.prefix];
    const onTerminal = (...args) => backdesk([...args, ...flags], preloading('process.stderr.isTTY = true'));
    const runs = [
      await onTerminal('install', pack(shop('1.0'))),
      await onTerminal('import', 'com_myshop/items', path.join(folder, 'items.csv')),
      await onTerminal('export', 'com_myshop/items'),
    ];
    expect(
      runs.map(({ status, stderr }) => [status, stderr.split(' ', 2).join(' '), stderr.endsWith('\r\x1b[K')]),
    ).toEqual([
      [0, '\rCopying the', true],
      [0, expect.stringContaining('\rReading '), true],
      [0, expect.stringContaining('\r1 rows'), true],
    ]);
    expect(runs.map(({ stdout }) => stdout).join()).not.toContain('\x1b');
  });
});
