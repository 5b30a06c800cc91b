// Scenario d again, with the indexes that `backdesk doctor` advises. They are dropped afterwards.
import { runCommand, withPanel } from './backdesk.ts';
import { printTimings, timeList, warm, type Timing, type Track } from './latency.ts';
import { searchScenario } from './scenarios.ts';

export async function timeAdvised(track: Track): Promise<Timing> {
  const { database } = track;
  const indexNames = async () =>
    (await database.query(`select indexname from pg_indexes where schemaname = 'public'`)).map(({ indexname }) =>
      String(indexname),
    );
  const before = await indexNames();
  const statements = (await runCommand(database.url, 'doctor', 'cities'))
    .split('\n')
    .filter((line) => line.startsWith('CREATE'));
  try {
    for (const statement of statements) await database.query(statement);
    // A new server, which reads the new indexes with the schema.
    const timing = await withPanel(database.url, async (panel) => {
      const advised = { ...track, panel, rival: undefined };
      await warm(advised);
      return timeList(advised, { ...searchScenario(database), tuned: [] });
    });
    printTimings(`With the ${statements.length} statements of \`backdesk doctor cities\` applied`, [timing]);
    return timing;
  } finally {
    for (const name of await indexNames()) if (!before.includes(name)) await database.query(`drop index ${name}`);
  }
}
