import { cpus, tmpdir, totalmem } from 'node:os';
import path from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { commaList } from '../server/common/lists.ts';
import { installAdminJs, withAdminJs } from './adminjs.ts';
import { timeAdvised } from './advised.ts';
import { withPanel } from './backdesk.ts';
import { timeBrowser } from './browser.ts';
import { timeBulk } from './bulk.ts';
import { engineNames, startEngine, type Engine, type EngineName } from './engines.ts';
import { judgeTimings, printTimings, timePageTurns, timeScenarios, type Timing, type Track } from './latency.ts';
import { Verdicts } from './report.ts';
import { timeStartup } from './startup.ts';
import { timeThroughput } from './throughput.ts';
import { openTravel } from './travel-data.ts';
import { timeWrites } from './writes.ts';

const partNames = ['latency', 'advice', 'throughput', 'start', 'bulk', 'writes', 'browser'] as const;
const sizes = { '100k': 100_000, '1m': 1_000_000, '10m': 10_000_000 };
const scenarioNames = ['a', 'b', 'c', 'c2', 'd', 'e', 'f', 'g', 'm'];
const sizeNames = ['100k', '1m', '10m'] as const;

interface Options {
  db: EngineName[];
  cities: (keyof typeof sizes)[];
  parts: (typeof partNames)[number][];
  scenarios: string[];
  rounds: number;
  adminjs?: boolean;
  data: string;
}

const someOf = (names: readonly string[]) => (text: string) => {
  if (commaList(text).every((name) => names.includes(name)))
    return names.filter((name) => commaList(text).includes(name));
  throw new InvalidArgumentError(`Give some of ${names.join(', ')}.`);
};

function positive(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1.');
}

const options = new Command('npm run bench --')
  .option('--db <names>', engineNames.join(', '), someOf(engineNames), [...engineNames])
  .option('--cities <sizes>', sizeNames.join(', '), someOf(sizeNames), ['100k', '1m'])
  .option('--parts <names>', partNames.join(', '), someOf(partNames), ['latency', 'advice', 'throughput', 'start'])
  .option('--scenarios <names>', 'those whose latency is timed', someOf(scenarioNames), scenarioNames)
  .option('--rounds <count>', 'how many timings make a median', positive, 11)
  .option('--adminjs', 'install AdminJS beside the data, and run it too on PostgreSQL')
  .option('--data <folder>', 'where the databases are kept between runs', path.join(tmpdir(), 'backdesk-bench'))
  .parse()
  .opts<Options>();

const verdicts = new Verdicts();
const dataFolder = path.resolve(options.data);
const wants = (part: Options['parts'][number]) => options.parts.includes(part);
/** The parts that do not depend on the number of cities run once, at this size. */
const mainSize = options.cities.includes('1m') ? '1m' : options.cities[0];

async function runLatency(engine: Engine, track: Track): Promise<Timing[]> {
  const timings = await timeScenarios(track, options.scenarios);
  printTimings(`${engine.version}, ${track.cities.toLocaleString('en')} cities`, timings);
  const spread = await timePageTurns(track);
  if (track.database.engine !== 'postgres' || track.cities !== sizes['1m']) return timings;
  judgeTimings(timings, verdicts);
  verdicts.atMost('Next and previous, the slowest place against the quickest', spread, 1.25);
  const search = timings.find(({ name }) => name === 'd');
  if (search && wants('advice')) {
    const { rows, withTotal } = await timeAdvised(track);
    verdicts.atLeast('d with the advice, rows alone against naive SQL without it', search.naive / rows, 20);
    verdicts.atLeast('d with the advice, with the total against naive SQL without it', search.naive / withTotal, 20);
  }
  return timings;
}

function judgeGrowth(small: Timing[] = [], large: Timing[] = []): void {
  for (const { name, rows } of large.filter((timing) => ['a', 'c'].includes(timing.name))) {
    const before = small.find((timing) => timing.name === name);
    if (before) verdicts.atMost(`${name}, rows alone at 10 million against 1 million`, rows / before.rows, 2);
  }
}

async function runEngine(name: EngineName, engine: Engine): Promise<void> {
  const adminJs = options.adminjs && name === 'postgres' ? installAdminJs(dataFolder) : undefined;
  const timings = new Map<string, Timing[]>();
  for (const size of options.cities) {
    const [cities, isMain] = [sizes[size], size === mainSize];
    const database = await openTravel(engine, cities);
    await withPanel(database.url, (panel) =>
      withAdminJs(adminJs, database.url, async (rival) => {
        const track = { database, cities, panel, rival, rounds: options.rounds };
        if (wants('latency')) timings.set(size, await runLatency(engine, track));
        if (wants('throughput') && isMain) await timeThroughput(track, verdicts);
      }),
    );
    if (wants('start') && isMain) await timeStartup(engine, database, adminJs, verdicts);
    if (wants('bulk') && isMain) await timeBulk(engine, database, cities, verdicts);
    if (wants('writes') && isMain) await timeWrites(database, engine.version, verdicts);
    await database.close();
  }
  if (name === 'postgres') judgeGrowth(timings.get('1m'), timings.get('10m'));
}

console.log(
  `${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}\n`,
);
if (wants('browser')) await timeBrowser(verdicts);
for (const name of options.parts.some((part) => part !== 'browser') ? options.db : []) {
  const engine = await startEngine(name, dataFolder);
  await runEngine(name, engine);
  await engine.stop();
}
verdicts.print();
