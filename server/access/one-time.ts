import { digestOf, randomToken, type SystemDatabase } from '../system/system-database.ts';

async function sweep(system: SystemDatabase): Promise<void> {
  await system.table('one_time').where('expires_at', '<', system.time()).delete();
}

/** Keeps something for a short while, to be taken once by whoever has the key. */
export async function keepOnce(system: SystemDatabase, key: string, payload: string, seconds: number): Promise<void> {
  await sweep(system);
  await system.table('one_time').insert({ id: digestOf(key), payload, expires_at: system.time(seconds) });
}

export async function takeOnce(system: SystemDatabase, key: string): Promise<string | undefined> {
  await sweep(system);
  const id = digestOf(key);
  const row = await system.table('one_time').where({ id }).first();
  // Of two who ask at once, only one deletes the row.
  return row && (await system.table('one_time').where({ id }).delete()) === 1 ? row.payload : undefined;
}

/** True for the first caller with this key, and for no other within `seconds`. */
export async function claimOnce(system: SystemDatabase, key: string, seconds: number): Promise<boolean> {
  await sweep(system);
  const [id, payload] = [digestOf(key), randomToken()];
  await system
    .table('one_time')
    .insert({ id, payload, expires_at: system.time(seconds) })
    .onConflict('id')
    .ignore();
  return (await system.table('one_time').where({ id }).first())?.payload === payload;
}
