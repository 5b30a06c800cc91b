import type { Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { sameStored } from './entries.ts';

/** A row that a write deletes or changes. */
export interface Touch {
  entity: Entity;
  before: Snapshot;
  /** Absent where it is deleted. */
  after: Snapshot | undefined;
}

/** Whether the values in these columns go, with the row or without it. */
export function alters({ before, after }: Touch, columns: Iterable<string>): boolean {
  return !after || [...columns].some((name) => !sameStored(before.get(name), after.get(name)));
}

export const changedColumns = (touch: Touch): string[] =>
  [...touch.before.keys()].filter((name) => alters(touch, [name]));
