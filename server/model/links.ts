import { isRecord, textOf, type Json } from '../../shared/values.ts';
import { ValidationError } from '../common/errors.ts';
import { isJson } from '../common/input.ts';
import { chunks, uniqueBy, zip } from '../common/lists.ts';
import { quoted } from '../common/naming.ts';
import { columnOf } from '../database/schema.ts';
import type { Stored } from '../database/sql.ts';
import { storedKey } from '../database/wire.ts';
import type { Change } from '../history/change.ts';
import type { Attribution } from '../history/entries.ts';
import { recordAddress } from '../history/entries.ts';
import type { Entity, Relation } from '../orm/entity.ts';
import type { Gate } from '../orm/gate.ts';
import { idOf } from '../orm/items.ts';
import { amongStored, amongValues, formatId, parseId } from '../orm/keys.ts';
import { openGate } from '../orm/plan.ts';
import type { Reader, Snapshot } from '../orm/reader.ts';
import { relatedRows } from '../orm/related-rows.ts';
import { fetchRows, fromClause } from '../orm/statement.ts';
import type { ModelContainer } from './definition.ts';
import { filledValues } from './filling.ts';
import { rowWrites } from './row-writes.ts';
import { storedValues } from './storing.ts';

/** The whole new list of a many-to-many field, or a difference. */
export type LinkEdit = { set: Json[] } | { add: Json[]; remove: Json[] };

/** A related row: its id, and the values that a link to it holds. */
interface Target {
  id: string | null;
  values: Stored[];
}

const IDS_PER_QUERY = 2000;

export function readLinkEdit(field: string, value: unknown): LinkEdit {
  const list = (each: unknown) => (Array.isArray(each) && isJson(each) ? each : undefined);
  const [set, add, remove] = isRecord(value)
    ? [undefined, list(value.add ?? []), list(value.remove ?? [])]
    : [list(value ?? [])];
  if (set) return { set };
  if (add && remove && Object.keys(value ?? {}).every((key) => key === 'add' || key === 'remove'))
    return { add, remove };
  throw new ValidationError({ [field]: 'Give a list of ids, or {"add": [...], "remove": [...]}.' });
}

function targetShape(gate: Gate, { target, to }: Relation) {
  const [key, values] = [target.key, to].map((columns) => columns.map((column) => columnOf(gate.root.alias, column)));
  const types = target.key.map(({ type }) => type);
  return {
    key: key ?? [],
    select: [...(key ?? []), ...(values ?? [])],
    read: (row: (expression: ReturnType<typeof columnOf>) => Stored): Target => ({
      id: formatId(gate.dialect, types, (key ?? []).map(row)),
      values: (values ?? []).map(row),
    }),
  };
}

/** The rows with these ids, among those that the reader may see. `mustExist` refuses an id that finds none. */
export async function findTargets(
  reader: Reader,
  relation: Relation,
  ids: readonly Json[],
  mustExist: boolean,
): Promise<Target[]> {
  const gate = openGate(reader, relation.target);
  const { key, select, read } = targetShape(gate, relation);
  const types = key.map(({ type }) => type);
  const refuse = (id: unknown) =>
    new ValidationError({ [relation.name]: `There is no record ${quoted(id)} to link to.` });
  const wanted = ids.map((id) => ({ id, key: parseId(types, id) }));
  const find = async (batch: typeof wanted) => {
    const where = [
      amongValues(
        gate.dialect,
        key,
        batch.flatMap((each) => (each.key ? [each.key] : [])),
      ),
    ];
    return (await fetchRows(gate, { select, from: fromClause(gate), where })).map(read);
  };
  const targets: Target[] = [];
  for (const batch of chunks(
    uniqueBy(wanted, (each) => JSON.stringify(each.key ?? each.id)),
    IDS_PER_QUERY,
  )) {
    const found = await find(batch);
    const foundIds = new Set(found.map(({ id }) => id));
    // An id may be spelt otherwise than the row spells it, so each doubtful one is asked for by itself.
    for (const each of mustExist && found.length < batch.length ? batch : []) {
      if (!foundIds.has(textOf(each.id)) && (await find([each])).length === 0) throw refuse(each.id);
    }
    targets.push(...found);
  }
  return targets;
}

/** The rows that a record is linked to, as far as the reader sees them. Links to the others are left alone. */
export async function linkedTargets(
  reader: Reader,
  owner: Entity,
  row: Snapshot,
  relation: Relation,
): Promise<Target[]> {
  const ownerGate = openGate(reader, owner);
  const rows = relatedRows(ownerGate.open(relation.target), relation);
  const { select, read } = targetShape(rows.gate, relation);
  const { alias } = ownerGate.root;
  const key = owner.key.map((column) => columnOf(alias, column));
  const found = await fetchRows(ownerGate, {
    select,
    from: (pieces) => rows.withOwner(owner, alias, pieces),
    where: [amongStored(ownerGate.dialect, key, [owner.key.map(({ name }) => row.get(name) ?? null)])],
  });
  return found.map(read);
}

/** Adds and removes only the pivot rows that differ, so that the others keep their own columns. */
export async function writeLinks(
  { internals: { reader }, user }: ModelContainer,
  change: Change,
  owner: Entity,
  row: Snapshot,
  relation: Relation,
  edit: LinkEdit,
) {
  const { pivot, from, name } = relation;
  if (!pivot) throw new ValidationError({ [name]: 'Only a many-to-many relation is saved as a list of ids.' });
  const valuesKey = ({ values }: Target) => storedKey(values);
  const current = await linkedTargets(reader, owner, row, relation);
  const wanted = await findTargets(reader, relation, 'set' in edit ? edit.set : edit.add, true);
  const [currentKeys, wantedKeys] = [new Set(current.map(valuesKey)), new Set(wanted.map(valuesKey))];
  const dropped = 'set' in edit ? current : await findTargets(reader, relation, edit.remove, false);
  const ownValues = zip(pivot.from, from).map(([column, source]): [string, Stored] => [
    column.name,
    row.get(source.name) ?? null,
  ]);
  const pairWith = ({ values }: Target) =>
    new Map([
      ...ownValues,
      ...zip(
        pivot.to.map((column) => column.name),
        values,
      ),
    ]);
  const attribution = ({ id }: Target): Attribution => ({
    cause: 'link',
    by: owner,
    owner: {
      record: recordAddress(owner, row),
      id: idOf(reader.database.dialect, owner, row),
      relation: name,
      target: id,
    },
  });
  const writesFor = (target: Target) => rowWrites(change, pivot.entity, { attribution: attribution(target), user });
  const rows = change.rows(pivot.entity);
  for (const target of dropped.filter((each) => currentKeys.has(valuesKey(each)) && !wantedKeys.has(valuesKey(each)))) {
    for (const link of await rows.read([rows.holding(pairWith(target))], { lock: true })) {
      await writesFor(target).delete(link, pivot.entity.key.length > 0 ? undefined : pairWith(target));
    }
  }
  for (const target of wanted.filter((each) => !currentKeys.has(valuesKey(each)))) {
    try {
      const inherited = pairWith(target);
      const filled = await filledValues(reader, change, pivot.entity, new Map(), { inherited });
      await writesFor(target).insert(new Map([...inherited, ...storedValues(reader.database.dialect, filled)]));
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      throw new ValidationError({
        [name]: `The link cannot be added here; add it in ${pivot.entity.name}. ${error.message}`,
      });
    }
  }
}
