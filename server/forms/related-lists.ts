import type { RelatedList } from '../../shared/metadata.ts';
import { commaList, sameMembers } from '../common/lists.ts';
import { isOn, type XmlElement } from '../config/xml.ts';
import { isBarePivot } from '../inference/navigation.ts';
import { keyOfColumn } from '../orm/directives/select.ts';
import { isConditional, isToMany, type Entity, type Relation } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';
import type { FormContext } from './form-context.ts';
import { relationLabel } from './subjects.ts';

function inverseOf(owner: Entity, { target, to, pivot }: Relation): Relation | undefined {
  return [...target.relations.values()].find(
    (other) =>
      other.target === owner &&
      (pivot
        ? sameMembers(other.pivot?.from ?? [], pivot.to)
        : other.type === 'belongsTo' && sameMembers(other.from, to)),
  );
}

/** Nothing where this user cannot follow the relation, or no view shows its rows. */
export function relatedList(form: FormContext, relation: Relation, label?: string): RelatedList | undefined {
  const { entity } = form.gate.root;
  const target = form.gate.mayFollow(entity, relation) ? form.addressOf(relation.target) : undefined;
  const inverse = isConditional(relation) ? undefined : inverseOf(entity, relation);
  const isShadowed = inverse !== undefined && relation.target.columns.has(inverse.name);
  return (
    target && {
      name: formatPath(relation.name),
      label: label ?? relationLabel(entity, relation),
      target,
      back: inverse && `${formatPath(inverse.name)}${isShadowed ? '.$ref' : ''}`,
      linkFields: relation.pivot
        ? []
        : [
            ...[...relation.to, ...(relation.kind ? [relation.kind.column] : [])].map(({ name }) => keyOfColumn(name)),
            inverse?.name ?? [],
          ].flat(),
    }
  );
}

/** The lists under a record: those that the form's `related` names, else one for each to-many relation. */
export function relatedListsOf(form: FormContext, { attributes, at }: XmlElement): RelatedList[] {
  const { entity } = form.gate.root;
  if (!isOn(attributes.related, true)) return [];
  const all = [...entity.relations.values()]
    .filter(isToMany)
    .toSorted((one, other) => one.name.localeCompare(other.name));
  const named = commaList(attributes.related).flatMap((name) => {
    const relation = all.find((each) => each.name === name);
    if (!relation) form.diagnostics.warn(at, `${entity.name} has no to-many relation "${name}" to list.`);
    return relation ?? [];
  });
  const telling = all.filter(({ target, pivot }) =>
    pivot ? isBarePivot(entity, pivot.entity) : !isBarePivot(entity, target),
  );
  return (attributes.related ? named : telling).flatMap((relation) => relatedList(form, relation) ?? []);
}
