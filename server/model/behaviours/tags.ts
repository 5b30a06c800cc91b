import { ValidationError } from '../../common/errors.ts';
import { Attachments } from '../../history/attachments.ts';
import type { Change } from '../../history/change.ts';
import type { Found } from '../../orm/items.ts';
import type { Behaviour } from '../behaviour.ts';
import type { DataModel } from '../data-model.ts';

const storeOf = ({ container, $entity }: DataModel) =>
  new Attachments(container.internals.journal.system, $entity, 'tags');

/** Gives each record a list of `tags`, kept in the system database. */
export const tags: Behaviour = {
  extraFields: ['tags'],
  onAfterSave(model, change: Change) {
    const given = model.$extras.get('tags');
    if (given === undefined) return;
    if (!Array.isArray(given) || !given.every((tag) => typeof tag === 'string')) {
      throw new ValidationError({ tags: 'Give a list of texts.' });
    }
    const list = [...new Set(given.map((tag) => tag.trim()).filter(Boolean))];
    change.caveat ??= 'Tags are not part of history, and stay as they are.';
    change.afterCommit.push(storeOf(model).putting(model.$row(), '', list.length > 0 ? { tags: list } : {}));
  },
  async onAfterGetItemsArray(model, _items: unknown, found: Found[]) {
    if (model.hasField('tags')) return;
    const tagsOf = await storeOf(model).ofMany(
      found.map(({ snapshot }) => snapshot),
      '',
    );
    for (const { item, snapshot } of found) item.tags = tagsOf(snapshot)?.tags ?? [];
  },
};
