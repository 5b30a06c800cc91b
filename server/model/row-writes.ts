// A record's own row and its links are written here: through the application's class where the table has one.
import type { Change } from '../history/change.ts';
import { HookedWrite, type WriteOptions } from '../objection/hooks.ts';
import type { Entity } from '../orm/entity.ts';
import type { Snapshot } from '../orm/reader.ts';
import { asRefusal } from './events.ts';

export interface RowWrites {
  /** `kept` are columns that no hook may rework. */
  insert(values: Snapshot, kept?: readonly string[]): Promise<Snapshot>;
  update(before: Snapshot, values: Snapshot): Promise<Snapshot>;
  delete(row: Snapshot, identity?: Snapshot): Promise<void>;
}

export function rowWrites(change: Change, entity: Entity, options: WriteOptions): RowWrites {
  const { attribution } = options;
  if (!entity.application)
    return {
      insert: (values) => change.insert(entity, values, attribution),
      update: (before, values) => change.update(entity, before, values, attribution),
      delete: (row, identity) => change.delete(entity, row, attribution, identity),
    };
  const hooked = new HookedWrite(change, entity, entity.application, options);
  const refuse = (error: unknown) => Promise.reject(asRefusal(error));
  return {
    insert: (values, kept) => hooked.insert(values, kept).catch(refuse),
    update: (before, values) => hooked.update(before, values).catch(refuse),
    delete: (row, identity) => hooked.delete(row, identity).catch(refuse),
  };
}
