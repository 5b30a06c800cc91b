import { useState } from 'react';
import type { Item } from '../../../shared/replies.ts';
import type { Json, JsonObject } from '../../../shared/values.ts';
import type { Field } from '../fields/types.ts';
import type { RecordForm } from '../useRecordForm.ts';

/** What is to be done to one child row. With no `item`, it is new. */
export interface ChildChange {
  key: number;
  item?: Item;
  values: JsonObject;
  /** Why some inputs hold no value, by their field. */
  problems: Record<string, string | undefined>;
  deleted?: boolean;
}

let lastKey = 0;

const matters = ({ item, values, deleted }: ChildChange) => !item || deleted === true || Object.keys(values).length > 0;

function wireRow({ item, values, deleted }: ChildChange): Json {
  const address: JsonObject = item ? { $id: item.$id, $etag: item.$etag } : {};
  return { ...address, ...(deleted ? { $delete: true } : values) };
}

/** The rows that are open or struck out. Those that say something are the value of the parent's field. */
export function useChildChanges(form: RecordForm, field: Field) {
  const [changes, setChanges] = useState<ChildChange[]>([]);
  const { value, onChange } = form.propsFor(field);
  const [revision, setRevision] = useState(form.revision);
  // A save or a reload has dropped the parent's edits, unless these were made while it was under way.
  if (revision !== form.revision) {
    setRevision(form.revision);
    if (value === undefined) setChanges([]);
  }
  const sent = changes.filter(matters);
  const placeOf = ({ key }: ChildChange) => `${field.name}.${sent.findIndex((each) => each.key === key)}`;

  function replace(next: ChildChange[]) {
    const rows = next.filter(matters);
    const problem = rows.flatMap((row) => (row.deleted ? [] : Object.values(row.problems))).find(Boolean);
    setChanges(next);
    onChange(rows.map(wireRow), problem);
    // Errors go by a row's place in the list, which no longer holds.
    if (sent.some(({ key }, index) => rows[index]?.key !== key))
      form.clearErrors((name) => name.startsWith(`${field.name}.`));
  }

  function update(change: ChildChange, parts: Partial<ChildChange>, mended = '') {
    form.clearErrors((name) => name === placeOf(change) || name === `${placeOf(change)}.${mended}`);
    replace(changes.map((each) => (each.key === change.key ? { ...each, ...parts } : each)));
  }

  const changeOf = (item: Item) => changes.find((each) => each.item?.$id === item.$id);
  const start = (parts: Partial<ChildChange>) =>
    replace([...changes, { key: (lastKey += 1), values: {}, problems: {}, ...parts }]);

  return {
    changes,
    changeOf,
    start,
    update,
    drop: ({ key }: ChildChange) => replace(changes.filter((each) => each.key !== key)),
    strike: (item: Item) => {
      const open = changeOf(item);
      if (open) update(open, { deleted: true });
      else start({ item, deleted: true });
    },
    /** What the server said of a row's fields by their names, and of the row as a whole under the empty name. */
    errorsOf: (change: ChildChange) => {
      const place = placeOf(change);
      const own = [...form.errors].filter(([name]) => name === place || name.startsWith(`${place}.`));
      return new Map(own.map(([name, message]) => [name.slice(place.length + 1), message]));
    },
  };
}
