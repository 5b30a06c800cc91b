import type { Change } from '../../history/change.ts';
import type { Behaviour } from '../behaviour.ts';

/** Saves a submitted `rules` map as the record's own rules, and removes them with the record. */
export const assets: Behaviour = {
  extraFields: ['rules'],
  async onAfterSave(model, change: Change) {
    const [id, rules] = [model.getId(), model.$extras.get('rules')];
    if (id === null || rules === undefined) return;
    change.afterCommit.push(await model.container.internals.setRecordRules(model.$entity, id, rules));
  },
  async onAfterDelete(model, change: Change) {
    const { $entity: entity, container } = model;
    const id = model.getId();
    const rulebook = await container.internals.directory.rulebook();
    if (id === null || rulebook.rulesAt({ component: entity.component, view: entity.name, record: id }).length === 0)
      return;
    change.caveat ??= "A record's own permissions are deleted with it, and do not come back.";
    change.afterCommit.push(await container.unrestricted().internals.setRecordRules(entity, id, {}));
  },
};
