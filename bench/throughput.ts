// Scenario h: a small table under load, where the cost of a request is all ours.
import { deepStrictEqual } from 'node:assert';
import path from 'node:path';
import autocannon from 'autocannon';
import type { Description } from '../shared/description.ts';
import type { ListReply } from '../shared/replies.ts';
import { startServer } from './backdesk.ts';
import type { Row } from './engines.ts';
import { getJson, type Headers } from './http.ts';
import type { Track } from './latency.ts';
import { figure, median, printTable, type Verdicts } from './report.ts';
import { idsOf, PAGE } from './scenarios.ts';

const ROUNDS = 5;
const description: Description = {
  select: 'name, continent.name',
  order: { name: 'ASC' },
  pagination: { limit: PAGE },
};

async function requestsPerSecond(url: string, headers?: Headers): Promise<number> {
  const result = await autocannon({ url, headers, connections: 16, duration: 5 });
  if (result.errors + result.non2xx > 0) throw new Error(`${url} failed under load.`);
  return result.requests.total / result.duration;
}

async function compare(contestants: [name: string, url: string, headers?: Headers][]): Promise<number[]> {
  const entries = contestants.map(([name, url, headers]) => ({ name, url, headers, samples: Array<number>() }));
  for (let round = 0; round < ROUNDS; round += 1) {
    for (const { url, headers, samples } of entries) samples.push(await requestsPerSecond(url, headers));
  }
  const rows = entries.map(({ name, samples }) => [name, figure(median(samples))]);
  printTable('h. countries with their total, 16 connections', ['Server', 'Requests a second'], rows);
  return entries.map(({ samples }) => median(samples));
}

export async function timeThroughput({ database, panel, rival }: Track, verdicts: Verdicts): Promise<void> {
  const ours: Parameters<typeof compare>[0] = [
    ['Backdesk', panel.address('countries/items', description), panel.headers],
  ];
  if (database.engine !== 'postgres') {
    await compare(ours);
    return;
  }
  const bare = await startServer(() => [path.join(import.meta.dirname, 'servers/bare.mjs'), database.url], '/');
  try {
    const expected = await getJson<{ items: Row[]; total: number }>(bare.url);
    const { items, total } = await panel.get<ListReply>('countries/items', description);
    deepStrictEqual([items.map(({ $id }) => Number($id)), total], [idsOf(expected.items), expected.total]);
    ours.push(['Bare Express and pg', bare.url]);
    if (rival) ours.push(['AdminJS', rival.address('countries/actions/list?direction=asc&sortBy=name'), rival.headers]);
    const [own = NaN, floor = NaN, theirs] = await compare(ours);
    verdicts.atLeast('h, against bare Express and pg', own / floor, 0.5);
    if (theirs) verdicts.atLeast('h, against AdminJS', own / theirs, 1);
  } finally {
    await bare.stop();
  }
}
