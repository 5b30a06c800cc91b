import { remembered } from '../common/lists.ts';
import { columnOf, type Column } from '../database/schema.ts';
import { notSo, type Stored } from '../database/sql.ts';
import { restrictionsOf } from '../model/restrictions.ts';
import { findStamp, type Entity } from '../orm/entity.ts';
import { amongValues, parseId } from '../orm/keys.ts';
import { emptyQuery, type Query } from '../orm/query.ts';
import type { Clearance, Snapshot } from '../orm/reader.ts';
import type { ControllerContainer } from './controller.ts';
import { assetOf } from './guard.ts';

/** The tasks that an item's `$can` answers. */
const recordTasks = ['read', 'edit', 'remove', 'copy', 'publish'];

/** Answers the gate's questions for one actor, from the same rules that guard the routes. */
export class UserClearance implements Clearance {
  readonly #container: ControllerContainer;
  readonly #browsable = new Map<Entity, boolean>();
  readonly #readable = new Map<Column, boolean>();
  /** By the row's author; absent for an entity whose rules look further into a record. */
  readonly #abilities = new Map<Entity, Map<Stored | undefined, Record<string, boolean>> | undefined>();
  readonly #restrictions = new Map<Entity, Query[]>();

  constructor(container: ControllerContainer) {
    this.#container = container;
  }

  /** A pivot that no model serves has no rules of its own; both of its ends do. */
  mayBrowse(entity: Entity): boolean {
    return remembered(this.#browsable, entity, () => {
      const view = this.#container.viewOf(entity);
      return !view || this.#container.guard.allows(view, 'browse');
    });
  }

  mayRead(entity: Entity, column: Column): boolean {
    return remembered(this.#readable, column, () => {
      const view = this.#container.viewOf(entity);
      return !entity.secrets.has(column.name) && (!view || this.#container.guard.mayRead(view, column));
    });
  }

  masks({ masks }: Entity): Entity['masks'] {
    return masks;
  }

  restrictions(entity: Entity): Query[] {
    return remembered(this.#restrictions, entity, () => {
      const view = this.#container.viewOf(entity);
      const { actor, modelOf } = this.#container.internals;
      if (!view) return [];
      const denied = actor.permissions.isSuperUser
        ? []
        : actor.permissions.recordsRuled('core.manage', assetOf(view), false);
      return [...restrictionsOf(modelOf(entity)), ...(denied.length > 0 ? [without(entity, denied)] : [])];
    });
  }

  abilities(entity: Entity, id: string | null, row: Snapshot): Record<string, boolean> {
    const byAuthor = remembered(this.#abilities, entity, () => {
      const view = this.#container.viewOf(entity);
      return view && this.#container.guard.tellsRecordsApart(view) ? undefined : new Map();
    });
    if (!byAuthor || id === null) return this.#abilitiesOf(entity, id, row);
    const author = findStamp(entity, 'created_by');
    return { ...remembered(byAuthor, author && row.get(author.name), () => this.#abilitiesOf(entity, id, row)) };
  }

  #abilitiesOf(entity: Entity, id: string | null, row: Snapshot): Record<string, boolean> {
    const view = this.#container.viewOf(entity);
    const tasks = recordTasks.filter((task) => task !== 'publish' || view?.tasks.find(task));
    return Object.fromEntries(
      tasks.map((task) => [
        task,
        id !== null && view !== undefined && this.#container.guard.allows(view, task, { id, row }),
      ]),
    );
  }
}

/** A record on which the user is denied `core.manage` does not exist for them. */
function without({ key }: Entity, ids: string[]): Query {
  const tuples = ids
    .map((id) =>
      parseId(
        key.map(({ type }) => type),
        id,
      ),
    )
    .filter((tuple) => tuple !== undefined);
  return emptyQuery({
    conditions: [
      (gate) =>
        notSo(
          amongValues(
            gate.dialect,
            key.map((column) => columnOf(gate.root.alias, column)),
            tuples,
          ),
        ),
    ],
  });
}
