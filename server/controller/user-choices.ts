import type { ChoicesReply } from '../../shared/replies.ts';
import type { XmlElement } from '../config/xml.ts';
import { ForbiddenError } from '../common/errors.ts';
import type { ChoiceRequest } from '../orm/choices.ts';
import type { Controller } from './controller.ts';

const USERS_PER_SEARCH = 30;
const MOST_LABELS = 1000;

const hasUserField = ({ attributes, children }: XmlElement): boolean =>
  attributes.type?.toLowerCase() === 'user' || children.some(hasUserField);

/** The site's users by name, for a view whose forms show or pick one. No other view reveals who they are. */
export async function userChoices(
  { container, view }: Controller,
  { search, only, start }: ChoiceRequest,
): Promise<ChoicesReply> {
  const { directory, actor } = container.internals;
  const forms = view.layouts.flatMap(({ kind, layout }) => view.form(kind, layout) ?? []);
  if (!forms.some(hasUserField) || (!actor.user && !actor.trusted))
    throw new ForbiddenError(`${view.name} has no field that picks a user.`);
  const ids = only
    .list()
    .slice(0, MOST_LABELS)
    .map(({ value }) => Number(value));
  const { users, total } = only.given
    ? { users: await directory.findAll(ids), total: 0 }
    : await directory.search(search.optionalText() ?? '', start, USERS_PER_SEARCH, false);
  return {
    choices: users.map(({ id, name, username }) => ({
      value: id,
      label: name === username ? name : `${name} (${username})`,
    })),
    more: total > start + users.length,
  };
}
