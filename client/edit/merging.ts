import type { Item, SaveReply } from '../../shared/replies.ts';
import type { Json, JsonObject } from '../../shared/values.ts';
import { fetchItem, updateItem } from '../api/calls.ts';
import { hasStatus } from '../api/http.ts';
import { describeRecord } from '../read/record.ts';
import type { View } from '../app/view.ts';
import type { Field } from './fields/types.ts';
import { formFields } from './formFields.ts';

/** A record that others keep saving is given up on after this many tries. */
const ATTEMPTS = 4;

/** A field that somebody else has changed too, to something else. */
export interface Clash {
  /** As it now stands in the stored record: its `original` is their value. */
  field: Field;
  mine: Json;
}

/** Gives the names of the fields in which their value is to stay; or nothing, to stop the save. */
export type Arbiter = (clashes: Clash[], theirs: Item) => Promise<string[] | undefined>;

const areSame = (one: Json | undefined, other: Json | undefined) => JSON.stringify(one) === JSON.stringify(other);

function findClashes({ meta }: View, seen: Item, theirs: Item, changes: JsonObject): Clash[] {
  const before = formFields(meta, seen);
  return [...formFields(meta, theirs).values()].flatMap((field) => {
    const mine = changes[field.name];
    // Links and child rows are sent as differences, which leave other people's alone.
    if (mine === undefined || field.type.toUpdate) return [];
    return areSame(field.original, before.get(field.name)?.original) || areSame(field.original, mine)
      ? []
      : [{ field, mine }];
  });
}

/** Saves changes to a record. If somebody else has saved it meanwhile, both sets stand, and the arbiter settles any overlap. */
export async function saveMerging(
  view: View,
  item: Item,
  changes: JsonObject,
  arbiter: Arbiter,
  attempt = 1,
): Promise<SaveReply & { merged: boolean }> {
  const id = item.$id ?? '';
  try {
    return { ...(await updateItem(view.address, id, item.$etag, changes)), merged: attempt > 1 };
  } catch (error) {
    const isOwnConflict = hasStatus(error, 409) && error.code === 'conflict' && Object.keys(error.fields).length === 0;
    if (!isOwnConflict || attempt === ATTEMPTS) throw error;
    const theirs = await fetchItem(view.address, id, describeRecord(view.meta));
    if (theirs.$etag === item.$etag) throw error;
    const clashes = findClashes(view, item, theirs, changes);
    const yielded = clashes.length > 0 ? await arbiter(clashes, theirs) : [];
    if (!yielded) throw error;
    const kept = Object.fromEntries(Object.entries(changes).filter(([name]) => !yielded.includes(name)));
    return saveMerging(view, theirs, kept, arbiter, attempt + 1);
  }
}
