// Bulk jobs over HTTP with history on, against the same work in plain SQL. Each round leaves the data as it found it.
import { strictEqual } from 'node:assert';
import type { Description } from '../shared/description.ts';
import type { ImportReply } from '../shared/imports.ts';
import { at, chunks } from '../server/common/lists.ts';
import { withPanel, type Panel } from './backdesk.ts';
import type { Connection } from './engines.ts';
import { countLines, open, send } from './http.ts';
import { peakMegabytes } from './processes.ts';
import { figure, median, printTable, type Verdicts } from './report.ts';

const [EXPORTED, IMPORTED, EDITED, DELETED] = [300_000, 30_000, 20_000, 10_000];
const ROUNDS = 3;
/** New cities get ids above this. Nobody has visited them, so they can go. */
const SPARE_IDS = 100_000_000;

const targets = {
  'Export 300,000 rows as CSV, against COPY': 4,
  'Import 30,000 rows, against COPY': 5,
  'Edit 20,000 rows, against UPDATE': 5,
  'Undo that': 5,
  'Delete 10,000 rows, against DELETE': 8,
};

const headings = ['id', 'name', 'alias', 'population', 'founded_on', 'enabled', 'country_id'];
const newCities = Array.from({ length: IMPORTED }, (_, index) => [
  SPARE_IDS + index + 1,
  `Town ${(index * 7919) % 100_003}`,
  `Upper ${index}`,
  (index * 104_729) % 1_000_003,
  `${1500 + (index % 500)}-06-15 12:${10 + (index % 50)}:00`,
  index % 2,
  (index % 200) + 1,
]);
const csv = [headings, ...newCities].map((cells) => `${cells.join()}\n`).join('');

async function timed(work: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** Only PostgreSQL has COPY. The others read the rows, and insert a thousand to a statement. */
async function inSql(travel: Connection): Promise<number[]> {
  const run = (statement: string) => timed(() => travel.query(statement));
  const select = `select ${headings.join()} from cities where id <= ${EXPORTED} order by id`;
  const inserts = chunks(newCities, 1000).map(
    (rows) => `insert into cities values ${rows.map((cells) => `('${cells.join("', '")}')`).join()}`,
  );
  const { copy } = travel;
  const times = [
    await timed(async () =>
      strictEqual(copy ? await countLines(copy.out(select)) : (await travel.query(select)).length, EXPORTED),
    ),
    await timed(async () => {
      if (copy) return copy.in('cities', csv);
      for (const statement of ['begin', ...inserts, 'commit']) await travel.query(statement);
    }),
    await run(`update cities set population = population + 1 where id <= ${EDITED}`),
    await run(`update cities set population = population - 1 where id <= ${EDITED}`),
    await run(`delete from cities where id > ${SPARE_IDS} and id <= ${SPARE_IDS + DELETED}`),
  ];
  await run(`delete from cities where id > ${SPARE_IDS}`);
  return times;
}

async function inBackdesk(travel: Connection, panel: Panel): Promise<number[]> {
  const among = (from: number, to: number): Description => ({ filter: { id: { type: 'range', from, to } } });
  let changeId: string | null = null;
  const times = [
    await timed(async () => {
      const response = await open(`${panel.address('cities/export', among(1, EXPORTED))}&format=csv`, panel.headers);
      strictEqual(await countLines(response), EXPORTED + 1);
    }),
    await timed(async () => {
      const { text } = await send(
        panel.address('cities/import'),
        { ...panel.headers, 'Content-Type': 'text/csv' },
        csv,
      );
      const reply: ImportReply = JSON.parse(text);
      strictEqual(reply.added, IMPORTED);
    }),
    await timed(async () => {
      changeId = await panel.change(
        'com_db/cities/tasks/edit',
        { query: among(1, EDITED), params: { population: 1 } },
        EDITED,
      );
    }),
    await timed(() => panel.change(`changes/${changeId}/undo`, {}, EDITED)),
    await timed(() =>
      panel.change('com_db/cities/tasks/remove', { query: among(SPARE_IDS, SPARE_IDS + DELETED) }, DELETED),
    ),
  ];
  await travel.query(`delete from cities where id > ${SPARE_IDS}`);
  return times;
}

export async function timeWrites(travel: Connection, version: string, verdicts: Verdicts): Promise<void> {
  const [ours, theirs]: [number[][], number[][]] = [[], []];
  await travel.query(`delete from cities where id > ${SPARE_IDS}`);
  const megabytes = await withPanel(travel.url, async (panel) => {
    for (let round = 0; round < ROUNDS; round += 1) {
      theirs.push(await inSql(travel));
      ours.push(await inBackdesk(travel, panel));
    }
    return peakMegabytes(panel.child);
  });
  const jobs = Object.entries(targets).map(([job, most], index) => {
    const [own = [], plain = []] = [ours, theirs].map((rounds) => rounds.map((times) => at(times, index)));
    return { job, most, first: at(own, 0), own: median(own), plain: median(plain) };
  });
  printTable(
    `Bulk writes on ${version}, at a peak of ${figure(megabytes)} MB`,
    ['Job', 'Backdesk, ms', 'Its first round, ms', 'SQL, ms'],
    jobs.map(({ job, own, first, plain }) => [job, figure(own), figure(first), figure(plain)]),
  );
  if (travel.engine !== 'postgres') return;
  for (const { job, most, own, plain } of jobs) verdicts.atMost(job, own / plain, most);
  verdicts.under('Those jobs', megabytes, 300);
}
