import { isJsonObject, type Json, type JsonObject } from '../../shared/values.ts';

/** Groups may lie this deep inside the outermost. */
export const MOST_NESTING = 3;

export const logics = ['AND', 'OR', 'NOT'] as const;

/** A filter by its name, with a setting of its own. */
export type Condition = { filter: string; setting: JsonObject };
export type ConditionGroup = { logic: (typeof logics)[number]; of: (Condition | ConditionGroup)[] };

export const isGroup = (member: Condition | ConditionGroup): member is ConditionGroup => 'of' in member;

/** Anybody can edit a URL, so whatever has no such shape is left out. */
export function readConditions(json: Json | undefined, depth = 0): ConditionGroup | undefined {
  if (!isJsonObject(json) || !Array.isArray(json.of) || depth > MOST_NESTING) return undefined;
  const of = json.of.flatMap((member): ConditionGroup['of'] => {
    if (isJsonObject(member) && typeof member.filter === 'string' && isJsonObject(member.setting))
      return [{ filter: member.filter, setting: member.setting }];
    const inner = readConditions(member, depth + 1);
    return inner ? [inner] : [];
  });
  return { logic: logics.find((logic) => logic === json.logic) ?? 'AND', of };
}

export function conditionsIn(group: ConditionGroup | null): Condition[] {
  return group?.of.flatMap((member) => (isGroup(member) ? conditionsIn(member) : member)) ?? [];
}

/** The group with the member at this place replaced by what `change` makes of it, or removed. */
export function changedAt(
  group: ConditionGroup,
  [index, ...deeper]: number[],
  change: (member: Condition | ConditionGroup) => Condition | ConditionGroup | undefined,
): ConditionGroup | undefined {
  if (index === undefined) {
    const changed = change(group);
    return changed && isGroup(changed) ? changed : undefined;
  }
  const of = group.of.flatMap((member, place) => {
    if (place !== index) return member;
    return (isGroup(member) ? changedAt(member, deeper, change) : change(member)) ?? [];
  });
  return { ...group, of };
}
