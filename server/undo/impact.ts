import type { ImpactReply } from '../../shared/replies.ts';
import type { Input } from '../common/input.ts';
import { sameMembers, chunks } from '../common/lists.ts';
import { CASCADE_REFUSAL, mayCascade } from '../controller/cascade-rules.ts';
import type { Controller } from '../controller/controller.ts';
import { canonicalTask } from '../controller/guard.ts';
import { selectionOf, selectedRows } from '../controller/selection.ts';
import { relationLabel } from '../forms/subjects.ts';
import { findCascade, type Cascade, forSets } from '../history/cascade.ts';
import { caveats } from '../history/caveats.ts';
import { Journal } from '../history/journal.ts';
import { takesSets } from '../history/write-set.ts';
import { TreeModel } from '../model/tree-model.ts';
import { hookCaveat } from '../objection/hooks.ts';
import { hasHook } from '../objection/mappings.ts';
import type { Entity, Relation } from '../orm/entity.ts';
import { idOf } from '../orm/items.ts';
import { openGate } from '../orm/plan.ts';
import type { Snapshot } from '../orm/reader.ts';
import { countRelated } from '../orm/related-count.ts';

const effects = { cascade: 'deleted', 'set null': 'unlinked', 'set default': 'unlinked', restrict: 'blocks' } as const;

function effectOn(entity: Entity, { target, to }: Relation) {
  const names = to.map(({ name }) => name);
  const foreignKey = target.table.foreignKeys.find(
    ({ table, columns }) => table === entity.table.id && sameMembers(columns, names),
  );
  return foreignKey ? effects[foreignKey.onDelete] : ('orphaned' as const);
}

async function countDescendants(controller: Controller, ids: string[]): Promise<number> {
  const below = new Set<string | null>();
  for (const id of ids) {
    const nodes = await controller
      .newRecord()
      .orm({ select: '$id', tree: { descendantsOf: id } })
      .getItems();
    for (const node of nodes) below.add(node.$id);
  }
  for (const id of ids) below.delete(id);
  return below.size;
}

/** The plans for deleting these rows, in such sets as the delete itself would make. */
async function* cascadesOf(journal: Journal, entity: Entity, rows: Snapshot[]): AsyncGenerator<Cascade> {
  const starts = rows.map((before) => ({ entity, before, after: undefined }));
  const together = rows.length > 1 && takesSets(entity) && !journal.catalog.leadsBack(entity.table);
  const cascade = together ? await findCascade(forSets(journal.cascadeSetting), starts) : undefined;
  if (cascade?.unlisted.length === 0) yield cascade;
  else if (together)
    for (const half of chunks(rows, Math.ceil(rows.length / 2))) yield* cascadesOf(journal, entity, half);
  else for (const start of starts) yield await findCascade(journal.cascadeSetting, [start]);
}

/** What a task would reach, and whether it could be undone. It changes nothing. */
export async function impactOf(controller: Controller, request: Input): Promise<ImpactReply> {
  const { container, view } = controller;
  const { reader, journal } = container.internals;
  const task = request.allowing(['task', 'ids', 'query']).at('task').optionalText() ?? 'remove';
  container.guard.assert(view, task, 'some');
  const selection = await selectionOf(controller, task, request);
  const template = controller.newRecord();
  const { $entity: entity } = template;
  const name = canonicalTask(view, task);
  const deletes = name === 'forceremove' || (name === 'remove' && !view.model.options.softDelete);
  const reach = [entity.table, ...(deletes ? journal.catalog.reachOf(entity.table, true) : [])];
  const withTriggers = reach.find(({ hasTriggers }) => hasTriggers);
  const triggered = withTriggers && container.entityOfTable(withTriggers);
  const Class = entity.application?.Model;
  const impact: ImpactReply = {
    count: selection.length,
    dependants: [],
    undoCaveat: withTriggers
      ? caveats.triggers(triggered && reader.clearance.mayBrowse(triggered) ? withTriggers.name : undefined)
      : Class && deletes && hasHook(Class, 'Delete')
        ? hookCaveat(Class)
        : undefined,
  };
  const takesSubtree = template instanceof TreeModel && !entity.tree?.keepsChildren;
  const gate = openGate(reader, entity);
  const dependants = [...entity.relations.values()].flatMap((relation) => {
    const isChildren = takesSubtree && relation.target === entity && relation.to[0] === entity.tree?.parent;
    const effect = relation.type === 'hasMany' || relation.type === 'hasOne' ? effectOn(entity, relation) : undefined;
    return deletes && effect && !isChildren && gate.mayFollow(entity, relation) ? [{ relation, effect, count: 0 }] : [];
  });
  const nodes: string[] = [];
  for await (const rows of selectedRows(controller, task, selection)) {
    if (!deletes) continue;
    for (const each of dependants) each.count += await countRelated(gate, each.relation, rows);
    if (takesSubtree) nodes.push(...rows.map((row) => idOf(gate.dialect, entity, row) ?? ''));
    for await (const cascade of cascadesOf(journal, entity, rows)) {
      if (!(await mayCascade(container, cascade)))
        return { count: impact.count, dependants: [], refusal: CASCADE_REFUSAL };
      impact.undoCaveat ??= cascade.caveat;
    }
  }
  const below = await countDescendants(controller, nodes);
  if (below > 0) impact.dependants.push({ title: 'Records under them', count: below, effect: 'deleted' });
  for (const { relation, effect, count } of dependants)
    if (count > 0) impact.dependants.push({ title: relationLabel(entity, relation), count, effect });
  return impact;
}
