// Relations between columns that have no foreign key.
import type { FieldLink, LinkMatch } from '../../shared/design.ts';
import { textOf } from '../../shared/values.ts';
import { ValidationError } from '../common/errors.ts';
import type { Input } from '../common/input.ts';
import { singularOf } from '../common/naming.ts';
import { element } from '../config/xml.ts';
import type { Scope } from '../container/container.ts';
import { columnOf, type Column } from '../database/schema.ts';
import { name, notSo, sql, Sql } from '../database/sql.ts';
import { columnLabel } from '../forms/subjects.ts';
import { withoutIdEnding } from '../inference/relations.ts';
import { rowCount } from '../orm/directives/aggregate.ts';
import { areUnique, relationOfColumn, type Entity, type Relation, meaningOf } from '../orm/entity.ts';
import { isNull } from '../orm/field.ts';
import { openGate } from '../orm/plan.ts';
import { fetchRows, fromClause, selectSql } from '../orm/statement.ts';
import { titleOf } from '../screens/titles.ts';
import {
  assertReadsOptions,
  changeColumn,
  columnIn,
  inModel,
  modelInFiles,
  setAttribute,
  type Draft,
} from './draft.ts';
import { addressIn, subjectAt, type Subject } from './workshop.ts';

const MOST_TRIED_ROWS = 100_000;
const MOST_STRAYS = 5;

const isEnforced = ({ table }: Entity, { name }: Column) =>
  table.foreignKeys.some(({ columns }) => columns.length === 1 && columns[0] === name);

export function linkOf(
  { entity, controller: { container } }: Subject,
  { target, from, to, guess, isDeclared }: Relation,
): FieldLink | undefined {
  const view = container.viewOf(target);
  const source = from.some((column) => isEnforced(entity, column))
    ? 'key'
    : guess && !isDeclared
      ? 'suggested'
      : 'declared';
  return (
    view && {
      title: titleOf(view, container.wording),
      target: { component: view.component, view: view.name },
      targetColumn: to[0]?.name ?? '',
      source,
      reason: guess,
    }
  );
}

function endsIn(scope: Scope, given: Input) {
  const [subject, target] = [subjectAt(scope, addressIn(given)), subjectAt(scope, addressIn(given.at('target')))];
  const [from, to] = [columnIn(subject, given.at('column')), columnIn(target, given.at('targetColumn'))];
  const refuse = (message: string) => new ValidationError({ targetColumn: message });
  if (from === to) throw refuse('A column cannot link to itself.');
  if (subject.entity.secrets.has(from.name) || target.entity.secrets.has(to.name))
    throw refuse('A secret cannot be linked.');
  if (target.entity.key.length === 0 && !areUnique(target.entity, [to]))
    throw refuse(`${to.name} is not unique, and its table has no key to tell its records apart.`);
  if (from.type.kind !== to.type.kind)
    throw refuse(`${from.name} holds ${from.type.base}, and ${to.name} holds ${to.type.base}.`);
  return { subject, target, from, to };
}

/** How many of a column's values would find a record, by the database's own comparison. */
export async function matchOf(scope: Scope, given: Input): Promise<LinkMatch> {
  const { subject, target, from, to } = endsIn(scope, given);
  const gate = openGate(subject.controller.container.internals.reader, subject.entity);
  const [far, { dialect }] = [gate.open(target.entity), gate];
  const [value, count] = [columnOf(gate.root.alias, from), rowCount(dialect)];
  const valued = selectSql(value.sql, {
    from: fromClause(gate),
    where: [notSo(isNull(dialect, value))],
    limit: MOST_TRIED_ROWS,
  });
  const tried = () => sql`(${valued}) as ${name(gate.root.alias)}`;
  const found = selectSql(sql`1`, {
    from: fromClause(far),
    where: [dialect.equate(value, columnOf(far.root.alias, to))],
  });
  const countOf = async (where: Sql[]) =>
    Number((await fetchRows(gate, { select: [count], from: tried, where }))[0]?.(count));
  const [values, matches] = [await countOf([]), await countOf([sql`exists (${found})`])];
  const strays = await fetchRows(gate, {
    select: [value],
    from: tried,
    where: [sql`not exists (${found})`],
    groupByFirst: 1,
    limit: MOST_STRAYS,
  });
  return {
    values,
    matches,
    mayRepeat: !areUnique(target.entity, [to]),
    isPartial: values === MOST_TRIED_ROWS,
    strays: strays.map((row) => textOf(dialect.decode(from.type, row(value)))),
  };
}

function unlink(draft: Draft, scope: Scope, subject: Subject, column: Column): void {
  const relation = relationOfColumn(subject.entity, column);
  const view = relation?.isDeclared ? subject.controller.container.viewOf(relation.target) : undefined;
  if (isEnforced(subject.entity, column))
    throw new ValidationError(`A foreign key links ${column.name}. Only the database can change that.`);
  if (!relation || !view) return;
  const target = subjectAt(scope, { component: view.component, view: view.name });
  const ways = [...target.entity.relations.values()].filter(
    ({ isDeclared, to, pivot }) => isDeclared && !pivot && to.length === 1 && to[0] === column,
  );
  for (const [owner, { name }] of [[subject, relation] as const, ...ways.map((way) => [target, way] as const)])
    draft.set(
      inModel(owner, 'relation', name),
      modelInFiles(owner).relations.has(name) ? element('relation', { name, remove: '1' }) : undefined,
    );
}

function setRejected(draft: Draft, subject: Subject, { name }: Column, isRejected: boolean): void {
  const below = modelInFiles(subject).columns.get(name)?.attributes.relation ?? '1';
  changeColumn(draft, subject, name, (piece) => setAttribute(piece, 'relation', isRejected ? '0' : '1', below));
}

export function editLink(draft: Draft, scope: Scope, edit: Input): string {
  const { subject, target, from, to } = endsIn(scope, edit);
  for (const each of [subject, target]) assertReadsOptions(each);
  const present = relationOfColumn(subject.entity, from);
  unlink(draft, scope, subject, from);
  const isFree = ({ columns, relations }: Entity, name: string) => !columns.has(name) && !relations.has(name);
  const nameIn = (entity: Entity, ...names: string[]) =>
    names.find((name) => isFree(entity, name)) ?? `${names.at(-1)}_link`;
  const name =
    present?.name ??
    nameIn(subject.entity, withoutIdEnding(from.name), singularOf(target.entity.name), `${from.name}_record`);
  const back = [...target.entity.relations.values()].find(
    (each) => !each.pivot && each.type === 'hasMany' && each.to[0] === from,
  );
  const backName =
    back?.name ?? nameIn(target.entity, subject.entity.name, `${subject.entity.name}_by_${withoutIdEnding(from.name)}`);
  const declare = (
    owner: Subject,
    other: Subject,
    attributes: { name: string; type: string; localKey: string; foreignKey: string },
  ) => {
    const foreignModelClass =
      other.entity.name + (other.component === owner.component ? '' : `@${other.component.name}`);
    draft.set(inModel(owner, 'relation', attributes.name), element('relation', { ...attributes, foreignModelClass }));
  };
  declare(subject, target, { name, type: 'belongsTo', localKey: from.name, foreignKey: to.name });
  declare(target, subject, { name: backName, type: 'hasMany', localKey: to.name, foreignKey: from.name });
  setRejected(draft, subject, from, false);
  // A field is called after its relation, and this one could not have the column's name.
  if (!present && name !== withoutIdEnding(from.name) && !meaningOf(subject.entity, from).label)
    changeColumn(draft, subject, from.name, (piece) =>
      setAttribute(piece, 'label', columnLabel(subject.entity, from), undefined),
    );
  return `Linked ${subject.entity.name}.${from.name} to ${target.entity.name}.${to.name}.`;
}

export function editUnlink(draft: Draft, scope: Scope, edit: Input): string {
  const subject = subjectAt(scope, addressIn(edit));
  const [column, suggests] = [
    columnIn(subject, edit.at('column')),
    edit.at('suggest').given && edit.at('suggest').boolean(),
  ];
  unlink(draft, scope, subject, column);
  setRejected(draft, subject, column, !suggests);
  return `${suggests ? 'Let a link be suggested for' : 'Unlinked'} ${subject.entity.name}.${column.name}.`;
}
