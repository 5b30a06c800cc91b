import type { UserGroup } from '../../shared/accounts.ts';
import type { FieldDefinition } from '../edit/defineForm.ts';
import { t } from '../app/translate.ts';

/** Each group after its parent, with the ids of the groups that it is inside. */
export function inTreeOrder<Group extends UserGroup>(
  groups: Group[],
  ancestors: number[] = [],
): (Group & { ancestors: number[] })[] {
  return groups
    .filter(({ parentId }) => parentId === (ancestors.at(-1) ?? null))
    .flatMap((group) => [{ ...group, ancestors }, ...inTreeOrder(groups, [...ancestors, group.id])]);
}

export function groupOptions(groups: UserGroup[]) {
  return groups.map(({ id, name }) => ({ const: id, title: name }));
}

export function groupsField(groups: UserGroup[], description?: string): FieldDefinition {
  return { title: t('Groups'), description, type: 'array', items: { oneOf: groupOptions(inTreeOrder(groups)) } };
}

export function groupNames(groups: UserGroup[], ids: number[]): string {
  return ids.map((id) => groups.find((group) => group.id === id)?.name ?? id).join(', ') || t('None');
}
