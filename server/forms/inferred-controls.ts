import type { FieldUi } from '../../shared/metadata.ts';
import type { Column } from '../database/schema.ts';
import { keyOfColumn } from '../orm/directives/select.ts';
import { meaningOf, polymorphsOf } from '../orm/entity.ts';
import { formatPath } from '../orm/paths.ts';
import type { FormContext } from './form-context.ts';

function polymorphicUi(form: FormContext, column: Column): FieldUi | undefined {
  const { entity } = form.gate.root;
  const relations = polymorphsOf(entity, column).filter((relation) => form.gate.mayFollow(entity, relation));
  const sources = relations.flatMap(({ target, to, kind }) => {
    const address = form.addressOf(target);
    return address && kind
      ? kind.values.map((each) => [each, { ...address, value: formatPath(to[0]?.name ?? ''), label: '$label' }])
      : [];
  });
  const field = relations[0]?.kind?.column.name;
  return field === undefined
    ? undefined
    : { widget: 'anyRelation', kinds: { field: keyOfColumn(field), sources: Object.fromEntries(sources) } };
}

/** The input that a column's meaning suggests. None of them narrows what the column accepts. */
export function inferredUi(form: FormContext, column: Column): FieldUi | undefined {
  const { gate } = form;
  const { entity } = gate.root;
  const { states, isFlag, values } = meaningOf(entity, column);
  const [address, path] = [form.addressOf(entity), formatPath(column.name)];
  const polymorphic = polymorphicUi(form, column);
  if (polymorphic) return polymorphic;
  if (isFlag && column.type.kind === 'integer') return { widget: 'flag' };
  if (column.type.kind !== 'text') return undefined;
  if (!states)
    return values?.areLong || entity.masks.some((mask) => mask.column === column && mask.key)
      ? { widget: 'textarea' }
      : undefined;
  // The sample came from all rows, so a user who sees only some is offered the values of those.
  return gate.isRestricted(entity) || states.length === 0
    ? address && { widget: 'suggestions', source: { ...address, value: path, label: path } }
    : { widget: 'suggestions', options: states.map((value) => ({ value, label: value })) };
}
