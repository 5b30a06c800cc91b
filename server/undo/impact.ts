import type { ImpactReply } from '../../shared/replies.ts';
import type { Input } from '../common/input.ts';
import { sameMembers } from '../common/lists.ts';
import { CASCADE_REFUSAL, mayCascade } from '../controller/cascade-rules.ts';
import type { Controller } from '../controller/controller.ts';
import { canonicalTask } from '../controller/guard.ts';
import { selectionOf } from '../controller/selection.ts';
import { relationLabel } from '../forms/subjects.ts';
import { findCascade } from '../history/cascade.ts';
import { caveats } from '../history/caveats.ts';
import { TreeModel } from '../model/tree-model.ts';
import { hookCaveat } from '../objection/hooks.ts';
import { hasHook } from '../objection/mappings.ts';
import type { Entity, Relation } from '../orm/entity.ts';
import type { Found } from '../orm/items.ts';
import { openGate } from '../orm/plan.ts';
import { countRelated } from '../orm/related-count.ts';

const effects = { cascade: 'deleted', 'set null': 'unlinked', 'set default': 'unlinked', restrict: 'blocks' } as const;

function effectOn(entity: Entity, { target, to }: Relation) {
  const names = to.map(({ name }) => name);
  const foreignKey = target.table.foreignKeys.find(
    ({ table, columns }) => table === entity.table.id && sameMembers(columns, names),
  );
  return foreignKey ? effects[foreignKey.onDelete] : 'orphaned';
}

async function countDescendants(controller: Controller, found: Found[]): Promise<number> {
  const below = new Set<string | null>();
  for (const { item } of found) {
    const nodes = await controller
      .newRecord()
      .orm({ select: '$id', tree: { descendantsOf: item.$id ?? '' } })
      .getItems();
    for (const node of nodes) below.add(node.$id);
  }
  for (const { item } of found) below.delete(item.$id);
  return below.size;
}

/** What a task would reach, and whether it could be undone. It changes nothing. */
export async function impactOf(controller: Controller, request: Input): Promise<ImpactReply> {
  const { container, view } = controller;
  const { reader, journal } = container.internals;
  const task = request.allowing(['task', 'ids', 'query']).at('task').optionalText() ?? 'remove';
  container.guard.assert(view, task, 'some');
  const found = await selectionOf(controller, task, request);
  const template = controller.newRecord();
  const { $entity: entity } = template;
  const name = canonicalTask(view, task);
  const deletes = name === 'forceremove' || (name === 'remove' && !view.model.options.softDelete);
  const reach = [entity.table, ...(deletes ? journal.catalog.reachOf(entity.table, true) : [])];
  const withTriggers = reach.find(({ hasTriggers }) => hasTriggers);
  const triggered = withTriggers && container.entityOfTable(withTriggers);
  const Class = entity.application?.Model;
  const impact: ImpactReply = {
    count: found.length,
    dependants: [],
    undoCaveat: withTriggers
      ? caveats.triggers(triggered && reader.clearance.mayBrowse(triggered) ? withTriggers.name : undefined)
      : Class && deletes && hasHook(Class, 'Delete')
        ? hookCaveat(Class)
        : undefined,
  };
  if (!deletes) return impact;

  const gate = openGate(reader, entity);
  const takesSubtree = template instanceof TreeModel && !entity.tree?.keepsChildren;
  const below = takesSubtree ? await countDescendants(controller, found) : 0;
  if (below > 0) impact.dependants.push({ title: 'Records under them', count: below, effect: 'deleted' });
  for (const relation of entity.relations.values()) {
    const isChildren = takesSubtree && relation.target === entity && relation.to[0] === entity.tree?.parent;
    const effect = relation.type === 'hasMany' || relation.type === 'hasOne' ? effectOn(entity, relation) : undefined;
    const count =
      effect && !isChildren && gate.mayFollow(entity, relation)
        ? await countRelated(
            gate,
            relation,
            found.map(({ snapshot }) => snapshot),
          )
        : 0;
    if (effect && count > 0) impact.dependants.push({ title: relationLabel(entity, relation), count, effect });
  }
  for (const { snapshot } of found) {
    const cascade = await findCascade(journal.cascadeSetting, { entity, before: snapshot, after: undefined });
    if (!(await mayCascade(container, cascade)))
      return { count: found.length, dependants: [], refusal: CASCADE_REFUSAL };
    impact.undoCaveat ??= cascade.caveat;
  }
  return impact;
}
