// Bulk jobs over HTTP with history on, against the same work in plain SQL. Each leaves the data as it found it.
import { strictEqual } from 'node:assert';
import type { TaskReply } from '../shared/replies.ts';
import { withPanel, type Panel } from './backdesk.ts';
import type { Connection } from './engines.ts';
import { send } from './http.ts';
import { figure, printTable, type Verdicts } from './report.ts';

const [EDITED, DELETED] = [20_000, 10_000];
const SPARE_IDS = 100_000_000;

async function timed<T>(work: () => Promise<T>): Promise<[milliseconds: number, result: T]> {
  const began = performance.now();
  const result = await work();
  return [performance.now() - began, result];
}

async function post(panel: Panel, path: string, body: object, rows: number): Promise<[number, TaskReply]> {
  const headers = { ...panel.headers, 'Content-Type': 'application/json' };
  const [milliseconds, { text }] = await timed(() => send(`${panel.url}/api/${path}`, headers, JSON.stringify(body)));
  const reply: TaskReply = JSON.parse(text);
  strictEqual(reply.affected, rows);
  return [milliseconds, reply];
}

export async function timeWrites(travel: Connection, version: string, verdicts: Verdicts): Promise<void> {
  const plain = async (statement: string) => (await timed(() => travel.query(statement)))[0];
  const update = await plain(`update cities set population = population + 1 where id <= ${EDITED}`);
  const updateBack = await plain(`update cities set population = population - 1 where id <= ${EDITED}`);
  // Cities that nobody has visited, so that they can go.
  const addCities = () =>
    travel.query(`insert into cities select id + ${SPARE_IDS}, name, alias, population, founded_on, enabled, country_id
      from cities where id <= ${DELETED}`);
  await addCities();
  const remove = await plain(`delete from cities where id > ${SPARE_IDS}`);
  await addCities();

  const jobs = await withPanel(travel.url, async (panel) => {
    const upTo = (column: string, to: number) => ({ filter: { [column]: { type: 'range', to } } });
    const undo = async ({ changeId, affected }: TaskReply) =>
      (await post(panel, `changes/${changeId}/undo`, {}, affected))[0];
    const [edit, edited] = await post(
      panel,
      'com_db/cities/tasks/edit',
      { query: upTo('id', EDITED), params: { population: 1 } },
      EDITED,
    );
    const undone = await undo(edited);
    const spare = { query: { filter: { id: { type: 'range', from: SPARE_IDS } } } };
    const [removal] = await post(panel, 'com_db/cities/tasks/remove', spare, DELETED);
    return [
      ['Edit 20,000 rows, against UPDATE', edit, update, 5],
      ['Undo that', undone, updateBack, 5],
      ['Delete 10,000 rows, against DELETE', removal, remove, 8],
    ] as const;
  });
  printTable(
    `Bulk writes on ${version}`,
    ['Job', 'Backdesk, ms', 'SQL, ms'],
    jobs.map(([job, ours, theirs]) => [job, figure(ours), figure(theirs)]),
  );
  for (const [job, ours, theirs, most] of travel.engine === 'postgres' ? jobs : [])
    verdicts.atMost(job, ours / theirs, most);
}
