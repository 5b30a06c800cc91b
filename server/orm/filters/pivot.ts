import { joinSql, numberLiteral, sql, type Sql } from '../../database/sql.ts';
import type { Input } from '../../common/input.ts';
import { uniqueBy } from '../../common/lists.ts';
import { quoted } from '../../common/naming.ts';
import { isToMany, type Relation } from '../entity.ts';
import type { Gate } from '../gate.ts';
import { exists, HasRelated, relatedIds, relatedRows, subquery } from '../related-rows.ts';
import { isOneOf, readList } from './comparisons.ts';
import { fieldOptions, type FilterType } from './filter-type.ts';

/** Up to this many values, one EXISTS for each is fastest; beyond it, planning them costs more than counting. */
const FEW_VALUES = 8;

/** The related rows, and what of them the values are compared with: their ids, unless `namespace` names a field. */
function subjectOf(outer: Gate, relation: Relation, namespace: Input) {
  if (namespace.blank) {
    const { rows, id } = relatedIds(outer, relation);
    return { rows, field: id };
  }
  const rows = relatedRows(outer.open(relation.target), relation);
  return { rows, field: rows.gate.field({ path: namespace.text(), input: namespace }) };
}

export const pivotFilter: FilterType = {
  options: [...fieldOptions, 'relation', 'logic'],
  valueOptions: ['value'],
  condition({ gate, name, options }) {
    const path = options.at('relation').optionalText() ?? name;
    const { owner, relation } = gate.relation({ path, input: options });
    if (!isToMany(relation)) throw options.problem(`${quoted(path)} leads to one record. Use a multi filter for it.`);
    const logic = options.at('logic').oneOf(['AND', 'OR', 'NOT'], 'AND');
    const { rows, field } = subjectOf(gate, relation, options.at('namespace'));
    const values = readList(gate, options.at('value'), field);
    if (values.length === 0) return undefined;

    const isAny = isOneOf(gate, field, values);
    const hasRelated = (conditions: Sql[], asked: number) =>
      new HasRelated({ owner, relation, rows, conditions, namesOne: field.shape === 'id' && asked === 1 });
    if (logic !== 'AND')
      return logic === 'OR' ? hasRelated([isAny], values.length) : sql`not ${exists(rows, owner, isAny)}`;
    const each = uniqueBy(
      values.map((value) => isOneOf(gate, field, [value])),
      (condition) => condition.fingerprint(),
    );
    if (each.length <= FEW_VALUES) return hasRelated(each, 1);
    const cases = each.map((condition, index) => sql`when ${condition} then ${numberLiteral(index)}`);
    const found = subquery(rows, owner.alias, sql`count(distinct case ${joinSql(cases, ' ')} end)`, [isAny]);
    return sql`${found} = ${numberLiteral(each.length)}`;
  },
};
