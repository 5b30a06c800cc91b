// What the application would write by itself: stamps, ids, defaults, lock versions and password hashes.
import { randomInt, randomUUID } from 'node:crypto';
import { textOf, type Json } from '../../shared/values.ts';
import type { Database } from '../database/database.ts';
import { inDateForm } from '../database/date-forms.ts';
import { operations } from '../database/dialects/operations.ts';
import { momentFor, shiftWall } from '../database/moments.ts';
import { columnOf, isDated, wireKind, type Column } from '../database/schema.ts';
import { sql } from '../database/sql.ts';
import type { Change } from '../history/change.ts';
import { hashSchemeOf } from '../inference/secrets.ts';
import { findStamp, meaningOf, type Entity } from '../orm/entity.ts';
import type { IdForm, Stamp } from '../orm/meaning.ts';
import type { Reader, Snapshot } from '../orm/reader.ts';
import { hashLike, unguessable } from './password-hashes.ts';
import { isRequired } from './storing.ts';

/** FOF's own, which no form shows. */
export const stampNames = ['created_on', 'created_by', 'modified_on', 'modified_by', 'locked_on', 'locked_by'];

export const fofStampsOf = (entity: Entity): Column[] =>
  stampNames.map((name) => findStamp(entity, name)).filter((column) => column !== undefined);

/** The columns that change with a save without being what it is about. */
export function stampsOf(entity: Entity): Column[] {
  const inferred = [...entity.columns.values()].filter((column) => {
    const { stamp, utcOf, isLockVersion } = meaningOf(entity, column);
    return stamp ?? utcOf ?? isLockVersion;
  });
  return [...new Set([...fofStampsOf(entity), ...inferred])];
}

/** A new row gets a value here if it is given none. */
export function isFilledIn(entity: Entity, column: Column): boolean {
  const { stamp, utcOf, generate, initial, emptyText, isLockVersion, secret, hash } = meaningOf(entity, column);
  const isUntypedSecret =
    secret !== undefined &&
    (secret !== 'password' || hash === undefined) &&
    ['text', 'uuid'].includes(column.type.kind);
  return (
    Boolean(stamp ?? utcOf ?? generate ?? isLockVersion) ||
    isUntypedSecret ||
    initial !== undefined ||
    emptyText === 'usual'
  );
}

export const needsValue = (entity: Entity, column: Column): boolean =>
  isRequired(column) && !isFilledIn(entity, column);

const randomText = (digits: string, length: number) =>
  Array.from({ length }, () => digits[randomInt(digits.length)]).join('');
const BASE_36 = '0123456789abcdefghijklmnopqrstuvwxyz';

const generators: Record<Exclude<IdForm, 'number'>, (length: number | undefined) => string | Promise<string>> = {
  uuid: () => randomUUID(),
  uuid7: async () => (await import('uuid')).v7(),
  uuidhex: () => randomUUID().replaceAll('-', ''),
  // The first cuid's library is deprecated. Its ids are a c, the time, and sixteen further digits.
  cuid: () => `c${Date.now().toString(36)}${randomText(BASE_36, 16)}`,
  cuid2: async () => (await import('@paralleldrive/cuid2')).createId(),
  ulid: async () => (await import('ulid')).ulid(),
  nanoid: () => randomText(`${BASE_36}${BASE_36.slice(10).toUpperCase()}_-`, 21),
  hex: (length) => unguessable(length ?? 32),
};

async function nextNumber(change: Change, entity: Entity, column: Column): Promise<string> {
  await change.lockTable(entity.table);
  await change.flush();
  const { sql: number } = columnOf('a', column);
  const [last] = await change
    .rows(entity)
    .read([sql`${number} is not null`], { orderBy: sql`${number} desc`, limit: 1 });
  const highest = String(last?.get(column.name));
  return String(/^\d+$/.test(highest) ? BigInt(highest) + 1n : 1n);
}

/** A moment as this column has its others: on that clock, and in their form and precision. */
export function momentIn({ type }: Column, moment: Date, zone?: string): Json {
  const { dateForm } = type;
  const isWhole =
    dateForm === undefined ? type.secondPlaces === undefined : dateForm === 'seconds' || /^2000[^.]*$/.test(dateForm);
  const time = isWhole ? Math.floor(moment.getTime() / 1000) * 1000 : moment.getTime();
  const utc = new Date(time).toISOString().slice(0, -1).replace('T', ' ').replace('.000', '');
  const wall = zone && wireKind(type) !== 'instant' ? shiftWall(utc, 'UTC', zone) : utc;
  if (dateForm && !isDated(type)) return String(inDateForm(wall, dateForm));
  return momentFor(type, new Date(`${wall.replace(' ', 'T')}Z`));
}

async function stampFor(database: Database, column: Column, { clock }: Stamp, now: Date): Promise<Json> {
  if (clock !== 'database') return momentIn(column, now, clock?.zone);
  const wall = await database.scalar(operations[database.dialect.name].wallClock);
  return momentIn(column, new Date(`${wall.replace(' ', 'T').slice(0, 23)}Z`));
}

/** Its default gives the same, and needs no right to write the column. */
const isLeftToDefault = ({ type, hasDefault, defaultText }: Column, { clock }: Stamp) =>
  hasDefault &&
  defaultText === undefined &&
  (type.dateForm ?? '2000-01-01 00:00:00') === '2000-01-01 00:00:00' &&
  (clock === 'database' || type.kind !== 'datetime');

async function firstValue(change: Change, entity: Entity, column: Column): Promise<Json | undefined> {
  const { generate, initial, emptyText, isLockVersion, secret } = meaningOf(entity, column);
  if (generate)
    return generate === 'number' ? nextNumber(change, entity, column) : generators[generate](column.type.length);
  if (initial !== undefined && !column.hasDefault) return initial;
  if (!isRequired(column)) return undefined;
  // Empty text could be sent as a token, and would then match.
  if (secret)
    return column.type.kind === 'text'
      ? unguessable(column.type.length)
      : column.type.kind === 'uuid'
        ? randomUUID()
        : undefined;
  return isLockVersion ? 0 : emptyText === 'usual' ? '' : undefined;
}

/**
 * The values to write besides `given`, or in place of them. `before` is the row that is being changed; `inherited` is
 * what a new one takes over from the record that it copies.
 */
export async function filledValues(
  { database, now: clock }: Reader,
  change: Change,
  entity: Entity,
  given: ReadonlyMap<Column, Json>,
  { before, inherited }: { before?: Snapshot; inherited?: Snapshot },
): Promise<Map<Column, Json>> {
  const filled = new Map<Column, Json>();
  const fofStamps = fofStampsOf(entity);
  let now: Date | undefined;
  const isGiven = (column: Column) =>
    before ? given.has(column) : (given.get(column) ?? inherited?.get(column.name) ?? null) !== null;
  for (const column of entity.columns.values()) {
    if (!entity.meanings.has(column.name)) continue;
    const { stamp, hash, isLockVersion, generate } = meaningOf(entity, column);
    const typed = given.get(column);
    let value: Json | undefined;
    if (hash && hash !== 'none' && typeof typed === 'string' && typed !== '' && !hashSchemeOf(typed))
      value = await hashLike(hash, typed);
    else if (
      (isGiven(column) && !(generate && typed === '' && !before)) ||
      column.generated ||
      fofStamps.includes(column)
    )
      continue;
    else if (stamp && (before ? stamp.on === 'modified' : !isLeftToDefault(column, stamp)))
      value = await stampFor(database, column, stamp, (now ??= new Date(clock().epochMilliseconds)));
    else if (before) value = isLockVersion ? String(BigInt(String(before.get(column.name) ?? 0)) + 1n) : undefined;
    else value = await firstValue(change, entity, column);
    if (value !== undefined) filled.set(column, value);
  }
  for (const column of entity.columns.values()) {
    const { utcOf } = meaningOf(entity, column);
    const local = utcOf && !isGiven(column) ? entity.columns.get(utcOf.column) : undefined;
    const wall = local && textOf(filled.get(local) ?? given.get(local)).replace('T', ' ');
    if (utcOf && wall && /^\d{4}-\d\d-\d\d[ \d:.]*$/.test(wall))
      filled.set(column, shiftWall(wall, utcOf.zone, 'UTC').replace(' ', 'T'));
  }
  return filled;
}
