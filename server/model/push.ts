import { zip } from '../common/lists.ts';
import type { Column } from '../database/schema.ts';
import { Collection } from './collection.ts';
import type { DataModel } from './data-model.ts';

function copyKey(from: DataModel, fromColumns: Column[], to: DataModel, toColumns: Column[]): void {
  for (const [source, holder] of zip(fromColumns, toColumns)) to.$attributes.set(holder, from.$attributes.get(source));
}

/** Saves what a record refers to, then the record, then what refers to it, so that each key exists when it is needed. */
export async function pushRecord(record: DataModel, pushed = new Set<DataModel>()): Promise<void> {
  if (pushed.has(record)) return;
  pushed.add(record);
  const loaded = [...record.$related].map(([relation, related]) => ({
    relation,
    records: related instanceof Collection ? [...related] : related ? [related] : [],
  }));
  const links: Record<string, (string | null)[]> = {};
  for (const { relation, records } of loaded) {
    if (relation.type !== 'belongsTo' && relation.type !== 'belongsToMany') continue;
    for (const each of records) await pushRecord(each, pushed);
    const [parent] = records;
    const isReassigned = relation.from.some((column) => record.$attributes.changes().has(column));
    if (relation.type === 'belongsToMany') links[relation.name] = records.map((each) => each.getId());
    else if (parent && !isReassigned) copyKey(parent, relation.to, record, relation.from);
  }
  await record.save(links);
  for (const { relation, records } of loaded) {
    for (const child of relation.type === 'hasOne' || relation.type === 'hasMany' ? records : []) {
      copyKey(record, relation.from, child, relation.to);
      await pushRecord(child, pushed);
    }
  }
}
