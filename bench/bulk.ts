// Large jobs, each in a new server at a fifth of the size and at the whole, to show how time and memory grow.
import { strictEqual } from 'node:assert';
import type { ImportReply } from '../shared/imports.ts';
import { withPanel, type Panel } from './backdesk.ts';
import type { Connection, Engine } from './engines.ts';
import { open, send, countLines } from './http.ts';
import { peakMegabytes } from './processes.ts';
import { figure, printTable, type Verdicts } from './report.ts';

const IMPORTED_ROWS = 500_000;
const EDITED_ROWS = 500_000;

function measured(database: Connection, rows: number, work: (panel: Panel) => Promise<number>) {
  return withPanel(database.url, async (panel) => {
    const began = performance.now();
    strictEqual(await work(panel), rows);
    return { rows, seconds: (performance.now() - began) / 1000, megabytes: peakMegabytes(panel.child) };
  });
}

function timeExport(travel: Connection, rows: number) {
  return measured(travel, rows, async (panel) => {
    const address = panel.address('cities/export', { filter: { id: { type: 'range', to: rows } } });
    return (await countLines(await open(`${address}&format=csv`, panel.headers))) - 1;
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

/** Of the rows that the import has left. */
function timeTask(database: Connection, rows: number, task: string, params?: object) {
  return measured(database, rows, async (panel) => {
    const query = { filter: { id: { type: 'range', to: rows } } };
    await panel.change(
      `changes/${await panel.change(`com_db/towns/tasks/${task}`, { query, params }, rows)}/undo`,
      {},
      rows,
    );
    return rows;
  });
}

export async function timeBulk(engine: Engine, travel: Connection, cities: number, verdicts: Verdicts): Promise<void> {
  const target = await engine.open('imports');
  const atBothSizes = async <T>(work: (rows: number) => Promise<T>) =>
    [await work(EDITED_ROWS / 5), await work(EDITED_ROWS)] as const;
  const jobs = [
    ['Export', await timeExport(travel, cities / 5), await timeExport(travel, cities)],
    ['Import', await timeImport(target, IMPORTED_ROWS / 5), await timeImport(target, IMPORTED_ROWS)],
    ['Edit and undo', ...(await atBothSizes((rows) => timeTask(target, rows, 'edit', { population: -1 })))],
    ['Delete and undo', ...(await atBothSizes((rows) => timeTask(target, rows, 'remove')))],
  ] as const;
  await target.close();
  printTable(
    `Large jobs over HTTP on ${engine.version}`,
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
