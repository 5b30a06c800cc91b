// The time from a new process to its first page, and its memory once it is idle.
import { setTimeout as sleep } from 'node:timers/promises';
import { startAdminJs } from './adminjs.ts';
import { inNewSite, signIn, startBackdesk, type Server } from './backdesk.ts';
import type { Connection, Engine } from './engines.ts';
import { residentMegabytes } from './processes.ts';
import { figure, median, printTable, type Verdicts } from './report.ts';
import { filled } from './travel-data.ts';

const ROUNDS = 5;
const SETTLING_MILLISECONDS = 2000;

/** Tables of ten columns, each with an index and a foreign key to an earlier one. */
async function manyTables(engine: Engine, count: number): Promise<string> {
  const statements = Array.from({ length: count }, (_, index) => [
    `create table things_${index} (id integer primary key, name varchar(100) not null, code varchar(20), notes text,
      quantity integer, price decimal(10, 2), enabled boolean, due_on date, rating integer, owner_id integer,
      foreign key (owner_id) references things_${Math.floor(index / 2)} (id))`,
    `create index things_${index}_name on things_${index} (name)`,
  ]);
  const database = await filled(engine, `tables_${count}`, () => statements.flat());
  await database.close();
  return database.url;
}

export async function timeStartup(
  engine: Engine,
  travel: Connection,
  adminJs: string | undefined,
  verdicts: Verdicts,
): Promise<void> {
  const [few, many] = [await manyTables(engine, 10), await manyTables(engine, 1000)];
  const results = await inNewSite(async (site) => {
    // The very first start also makes the system database and its administrator.
    await (await signIn(await startBackdesk(site, travel.url))).stop();
    const starters: [string, () => Promise<Server>][] = [
      ['Backdesk', () => startBackdesk(site, travel.url)],
      ['Backdesk, 10 tables', () => startBackdesk(site, few)],
      ['Backdesk, 1,000 tables', () => startBackdesk(site, many)],
    ];
    if (adminJs) starters.push(['AdminJS', () => startAdminJs(adminJs, travel.url)]);
    const entries = starters.map(([name, start]) => ({ name, start, times: Array<number>(), sizes: Array<number>() }));
    for (let round = 0; round < ROUNDS; round += 1) {
      for (const { start, times, sizes } of entries) {
        const server = await start();
        await sleep(SETTLING_MILLISECONDS);
        times.push(server.startMilliseconds);
        sizes.push(residentMegabytes(server.child.pid));
        await server.stop();
      }
    }
    return entries.map(({ name, times, sizes }) => ({ name, time: median(times), size: median(sizes) }));
  });
  const rows = results.map(({ name, time, size }) => [name, figure(time), figure(size)]);
  printTable(`Starting on ${engine.version}`, ['Server', 'To the first page, ms', 'Idle, MB'], rows);
  const [own, small, large, theirs] = results;
  if (travel.engine !== 'postgres' || !own || !small || !large) return;
  if (theirs) verdicts.atMost('Start time against AdminJS', own.time / theirs.time, 0.5);
  verdicts.under('Idle memory', own.size, 120);
  verdicts.atMost('Start time of 1,000 tables against 10', large.time / small.time, 3);
}
