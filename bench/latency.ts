// Scenarios a to g: how long one request takes.
import type { Description } from '../shared/description.ts';
import type { Item, ItemReply, ListReply } from '../shared/replies.ts';
import { isRecord } from '../shared/values.ts';
import { at } from '../server/common/lists.ts';
import type { Rival } from './adminjs.ts';
import type { Panel } from './backdesk.ts';
import type { Connection } from './engines.ts';
import { race, type Racer } from './race.ts';
import { figure, printTable, times, type Verdicts } from './report.ts';
import { listScenarios, PAGE, recordScenario, type Scenario, type SqlWay } from './scenarios.ts';

export interface Track {
  database: Connection;
  cities: number;
  panel: Panel;
  rival?: Rival;
  rounds: number;
}

/** Medians in milliseconds. */
export interface Timing {
  name: string;
  title: string;
  rows: number;
  withTotal: number;
  naive: number;
  best?: number;
  adminJs?: number;
}

const WARMING_ROUNDS = 1000;
const idsOfItems = (items: Pick<Item, '$id'>[]) => items.map(({ $id }) => Number($id));

const rowsAlone = (panel: Panel, description: Description, position: Description['pagination'] = {}) =>
  panel.get<ListReply>('cities/items', {
    ...description,
    pagination: { ...description.pagination, ...position, total: false },
  });

async function timed(
  track: Track,
  scenario: Pick<Scenario, 'name' | 'title' | 'naive' | 'tuned'>,
  others: Racer[],
): Promise<Timing> {
  const { database, rounds } = track;
  const bySql = (name: string) => (way: SqlWay) => ({ name, run: () => way(database) });
  const tuned = database.engine === 'postgres' ? scenario.tuned : [];
  const medians = await race([bySql('naive')(scenario.naive), ...others, ...tuned.map(bySql('tuned'))], rounds);
  const [naive = NaN, withTotal = NaN, best] = ['naive', 'withTotal', 'tuned'].map((name) => medians.get(name));
  const { name, title } = scenario;
  const [rows = withTotal, adminJs] = [medians.get('rows'), medians.get('adminJs')];
  return { name, title, rows, withTotal, naive, best: best && Math.min(best, naive), adminJs };
}

export function timeList(track: Track, scenario: Scenario): Promise<Timing> {
  const { panel, rival } = track;
  const { description, adminJs } = scenario;
  async function withTotal() {
    const { items, total } = await panel.get<ListReply>('cities/items', description);
    return { ids: idsOfItems(items), total: total ?? NaN };
  }
  const racers: Racer[] = [
    { name: 'rows', run: async () => ({ ids: idsOfItems((await rowsAlone(panel, description)).items) }) },
    { name: 'withTotal', run: withTotal },
  ];
  // It orders equal names as it likes, so only its total is compared.
  if (rival && adminJs)
    racers.push({
      name: 'adminJs',
      run: async () => ({ total: Number((await rival.get<{ meta: { total: number } }>(adminJs)).meta.total) }),
    });
  return timed(track, scenario, racers);
}

function timeRecord(track: Track): Promise<Timing> {
  const { panel, rival, cities } = track;
  const id = Math.round(cities * 0.07);
  const scenario = recordScenario(id);
  async function withTotal() {
    const { item } = await panel.get<ItemReply>(`cities/items/${id}`, scenario.description);
    const travellers: unknown[] = Array.isArray(item.travellers) ? item.travellers : [];
    return { ids: [item, ...travellers.filter(isRecord)].map(({ $id }) => Number($id)) };
  }
  const racers: Racer[] = [{ name: 'withTotal', run: withTotal }];
  if (rival)
    racers.push({
      name: 'adminJs',
      run: () => Promise.all(scenario.adminJs.map((route) => rival.get(route))).then(() => ({})),
    });
  return timed(track, { name: 'g', title: 'one city with its travellers', ...scenario }, racers);
}

/** A server that has been up for a while runs compiled code. */
export async function warm({ database, cities, panel, rival }: Track): Promise<void> {
  const { description } = at(listScenarios(database, cities), 0);
  for (let id = 1; id <= WARMING_ROUNDS; id += 1) {
    await rowsAlone(panel, description);
    await panel.get(`cities/items/${id}`, recordScenario(id).description);
    await rival?.get('countries/actions/list');
  }
}

export async function timeScenarios(track: Track, names: readonly string[]): Promise<Timing[]> {
  const scenarios = listScenarios(track.database, track.cities).filter(({ name }) => names.includes(name));
  await warm(track);
  const timings = names.includes('g') ? [await timeRecord(track)] : [];
  for (const scenario of scenarios) timings.push(await timeList(track, scenario));
  return timings.toSorted((one, other) => one.name.localeCompare(other.name));
}

/** Next and previous, from near the start, the middle and near the end. Gives the slowest over the quickest. */
export async function timePageTurns({ database, cities, panel, rounds }: Track): Promise<number> {
  const { description } = at(listScenarios(database, cities), 0);
  const places = { start: 2 * PAGE, middle: cities / 2, end: cities - 3 * PAGE };
  const racers: Racer[] = [];
  for (const [place, start] of Object.entries(places)) {
    const { next, previous } = await rowsAlone(panel, description, { start });
    const turns = [
      ['next', { after: next }, PAGE],
      ['previous', { before: previous }, -PAGE],
    ] as const;
    for (const [way, cursor, step] of turns) {
      const expected = String(idsOfItems((await rowsAlone(panel, description, { start: start + step })).items));
      async function run() {
        if (String(idsOfItems((await rowsAlone(panel, description, cursor)).items)) === expected) return {};
        throw new Error(`The ${way} page at the ${place} holds other rows than its number gives.`);
      }
      racers.push({ name: `${way} ${place}`, run });
    }
  }
  const medians = await race(racers, rounds * 3);
  const rows = ['next', 'previous'].map((way) => [
    way,
    ...Object.keys(places).map((place) => figure(medians.get(`${way} ${place}`))),
  ]);
  printTable('Turning a page, in ms', ['From the', ...Object.keys(places)], rows);
  return Math.max(...medians.values()) / Math.min(...medians.values());
}

export function printTimings(title: string, timings: Timing[]): void {
  const columns: [heading: string, (timing: Timing) => string][] = [
    ['Scenario', ({ name, title: subject }) => `${name}. ${subject}`],
    ['Rows', ({ rows }) => figure(rows)],
    ['With total', ({ withTotal }) => figure(withTotal)],
    ['Naive SQL', ({ naive }) => figure(naive)],
    ['Best SQL', ({ best }) => figure(best)],
    ['AdminJS', ({ adminJs }) => figure(adminJs)],
    ['Naive ÷ rows', ({ naive, rows }) => times(naive / rows)],
    ['Naive ÷ with total', ({ naive, withTotal }) => times(naive / withTotal)],
  ];
  const shown = columns.filter(([, cell]) => timings.some(cell));
  printTable(
    `${title}, in ms`,
    shown.map(([heading]) => heading),
    timings.map((timing) => shown.map(([, cell]) => cell(timing))),
  );
}

export function judgeTimings(timings: Timing[], verdicts: Verdicts): void {
  const leads: Record<string, number> = { a: 10, b: 3, c: 10, e: 10, f: 10, m: 4 };
  for (const { name, rows, naive } of timings) {
    const least = leads[name];
    if (least) verdicts.atLeast(`${name}, rows alone against naive SQL`, naive / rows, least);
  }
  for (const { name, withTotal, best } of timings) {
    if (best === undefined) continue;
    const allowed = 1.25 * best + 3;
    verdicts.add(
      `${name}, with the total: within 1.25 × best SQL + 3 ms`,
      `${figure(withTotal)} of ${figure(allowed)} ms`,
      withTotal <= allowed,
    );
  }
}
