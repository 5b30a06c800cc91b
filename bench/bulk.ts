// Export and import, each in a new server at a fifth of the size and at the whole, to show how time and memory grow.
import { strictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import type { ImportReply } from '../shared/imports.ts';
import { withPanel, type Panel } from './backdesk.ts';
import type { Connection, Engine } from './engines.ts';
import { open, send } from './http.ts';
import { familyOf } from './processes.ts';
import { figure, printTable, type Verdicts } from './report.ts';

const IMPORTED_ROWS = 200_000;
const NEWLINE = 10;

/** The most that the server's process has held, as Linux has noted it, plus the same for those that read SQLite. */
function peakMegabytes({ child }: Panel): number {
  const peakOf = (pid: number) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]);
  return familyOf(child.pid).reduce((sum, { pid }) => sum + peakOf(pid), 0) / 1024;
}

function measured(database: Connection, rows: number, work: (panel: Panel) => Promise<number>) {
  return withPanel(database.url, async (panel) => {
    const began = performance.now();
    strictEqual(await work(panel), rows);
    return { rows, seconds: (performance.now() - began) / 1000, megabytes: peakMegabytes(panel) };
  });
}

function timeExport(travel: Connection, rows: number) {
  return measured(travel, rows, async (panel) => {
    const address = panel.address('cities/export', { filter: { id: { type: 'range', to: rows } } });
    let lines = 0;
    const response: AsyncIterable<Buffer> = await open(`${address}&format=csv`, panel.headers);
    for await (const piece of response)
      for (let at = piece.indexOf(NEWLINE); at >= 0; at = piece.indexOf(NEWLINE, at + 1)) lines += 1;
    return lines - 1;
  });
}

async function timeImport(database: Connection, rows: number) {
  await database.query('drop table if exists towns');
  await database.query(
    'create table towns (id integer primary key, name varchar(255) not null, population integer, founded_on date)',
  );
  const lines = Array.from(
    { length: rows },
    (_, index) => `${index + 1},Town ${index},${(index * 7919) % 100_000},${1500 + (index % 500)}-06-15`,
  );
  const file = ['id,name,population,founded_on', ...lines].join('\n');
  return measured(database, rows, async (panel) => {
    const { text } = await send(panel.address('towns/import'), { ...panel.headers, 'Content-Type': 'text/csv' }, file);
    const reply: ImportReply = JSON.parse(text);
    return reply.added;
  });
}

export async function timeBulk(engine: Engine, travel: Connection, cities: number, verdicts: Verdicts): Promise<void> {
  const target = await engine.open('imports');
  const jobs = [
    ['Export', await timeExport(travel, cities / 5), await timeExport(travel, cities)],
    ['Import', await timeImport(target, IMPORTED_ROWS / 5), await timeImport(target, IMPORTED_ROWS)],
  ] as const;
  await target.close();
  printTable(
    `CSV over HTTP on ${engine.version}`,
    ['Job', 'Rows', 'Seconds', 'Peak, MB'],
    jobs.flatMap(([job, ...runs]) =>
      runs.map(({ rows, seconds, megabytes }) => [job, rows.toLocaleString('en'), figure(seconds), figure(megabytes)]),
    ),
  );
  for (const [job, part, whole] of travel.engine === 'postgres' ? jobs : []) {
    verdicts.under(`${job} of ${whole.rows.toLocaleString('en')} rows`, whole.megabytes, 300);
    verdicts.atMost(`${job}, time for each row at five times the size`, whole.seconds / part.seconds / 5, 1.25);
  }
}
