import { createReadStream, statSync } from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { dateOrders, decimalMarks, type ImportOptions, type ImportProgress } from '../../shared/imports.ts';
import { findView, trustedContainer } from '../container/trusted.ts';
import { importFile, placeOf } from '../import/import.ts';
import { SetupError } from '../common/errors.ts';
import { commaList } from '../common/lists.ts';
import { quoted } from '../common/naming.ts';
import { ByteFile } from '../common/spool.ts';
import { withProgress } from './progress.ts';
import { siteCommand, withSite, type SiteFlags } from './site-flags.ts';

type Flags = SiteFlags & Omit<ImportOptions, 'mapping'> & { map?: ImportOptions['mapping'] };

const flagOf = { dateOrder: ' Use --date-order.', decimal: ' Use --decimal.' };

function addMapping(text: string, earlier: ImportOptions['mapping']): ImportOptions['mapping'] {
  const [, heading, field] = /^(.*)=(.*)$/s.exec(text) ?? [];
  if (heading === undefined) throw new InvalidArgumentError('Write it as HEADING=field.');
  return { ...earlier, [heading]: field || null };
}

/** A pipe is copied first, since a file is read more than once. */
async function openFile(name: string): Promise<ByteFile> {
  const stats = statSync(name, { throwIfNoEntry: false });
  if (!stats || stats.isDirectory()) throw new SetupError(`There is no file at ${name}.`);
  if (stats.isFile()) return ByteFile.open(name);
  const copy = ByteFile.scratch();
  for await (const piece of createReadStream(name)) copy.append(piece);
  return copy;
}

export function importCommand(program: Command): void {
  siteCommand(
    program,
    'import <view> <file>',
    'add and update records from a CSV, XLSX or JSON file',
    'backdesk import com_db/Track tracks.csv --dry-run --db chinook.sqlite',
  )
    .option('--dry-run', 'try every row, and keep none')
    .option('--map <heading=field>', 'the field for a column; with no field, leave it out. Repeat it', addMapping)
    .option('--match <fields>', 'find records to update by these (default: the key; "" adds every row)', commaList)
    .option('--encoding <name>', 'such as windows-1251')
    .option('--sheet <name>', 'the sheet of a workbook')
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2031').choices(dateOrders))
    .addOption(new Option('--decimal <mark>', 'how to read 1,234').choices(decimalMarks))
    .action((address: string, file: string, flags: Flags) =>
      withSite(flags, async (site) => {
        const view = findView(site, address);
        const controller = trustedContainer(site, view.component).controller(view);
        const opened = await openFile(file);
        const reply = await withProgress((progress) => {
          progress?.show(`Reading ${file}`);
          const onProgress = ({ done, of }: ImportProgress) => progress?.show(`${done} of ${of} rows`);
          return importFile(controller, opened, { ...flags, mapping: flags.map }, { onProgress });
        }).finally(() => opened.close());
        const unused = reply.columns.filter(({ field }) => field === null).map(({ heading }) => quoted(heading));
        if (unused.length > 0) console.error(`These columns are left out: ${unused.join(', ')}.`);
        for (const note of reply.notes) console.error(note);
        const problems = reply.problems.map(
          (problem) => `${placeOf(problem)}: ${problem.message}${problem.option ? flagOf[problem.option] : ''}`,
        );
        if (problems.length > 0) throw new SetupError([...problems, 'Nothing was imported.'].join('\n'));
        const counts = `${reply.added} added, ${reply.changed} changed, ${reply.unchanged} unchanged`;
        console.log(flags.dryRun ? `${counts}, in a dry run. Nothing was kept.` : `${counts}.`);
      }),
    );
}
