import type { ChoicesReply } from '../../shared/replies.ts';
import { textOf, type Choice } from '../../shared/values.ts';
import { Input } from '../common/input.ts';
import { uniqueBy } from '../common/lists.ts';
import { isDated } from '../database/schema.ts';
import { allOf, name, sql, type Sql } from '../database/sql.ts';
import { rowCount } from './directives/aggregate.ts';
import { filterConditions } from './directives/filter.ts';
import { orderSql } from './directives/order.ts';
import { searchCondition } from './directives/search.ts';
import { liveValuesOf, trashColumnOf } from './entity.ts';
import { expressionsOf, hasNoValue, sortKeysOf, valueOf, type Field } from './field.ts';
import { isOneOf, orderedOperand, readList } from './filters/comparisons.ts';
import type { Gate } from './gate.ts';
import { formatPath } from './paths.ts';
import { mention } from './query.ts';
import { fetchRows, fromClause } from './statement.ts';

const CHOICES_PER_SEARCH = 30;
const NOTE_LETTERS = 60;

export interface ChoiceRequest {
  value: Input;
  label: Input;
  search: Input;
  /** Asks for the labels of exactly these values. */
  only: Input;
  /** How many to pass over, for a further page. */
  start: number;
  /** Named filters, as in a description, that the rows must meet. */
  filter?: Input;
  /** For a picker of records: each gets a second line, and those in the trash are not offered. */
  isPicking?: boolean;
}

interface Page {
  limit: number;
  offset: number;
}

const ascending = (gate: Gate, ...fields: Field[]) =>
  orderSql(fields.flatMap((field) => sortKeysOf(gate.dialect, field)).map((key) => ({ ...key, descending: false })));

/** Each value that a column holds, once, with how many rows hold it. */
async function distinctValues(gate: Gate, field: Field, input: Input, where: Sql[], page: Page): Promise<Choice[]> {
  const { dialect } = gate;
  const { sql: column, type } = orderedOperand(gate, field, input);
  const alias = gate.newAlias();
  const value = { sql: name(alias, 'value'), type };
  const count = { sql: name(alias, 'rows'), type: dialect.types.integer };
  const counted = sql`select ${column} as ${name('value')}, ${rowCount(dialect).sql} as ${name('rows')} from ${fromClause(gate)([column, ...where])} where ${allOf(where)} group by 1`;
  const rows = await fetchRows(gate, {
    select: [value, count],
    from: () => sql`(${counted}) as ${name(alias)}`,
    where: [],
    orderBy: ascending(gate, { shape: 'column', expression: value, nullable: false }),
    ...page,
  });
  return rows.map((row) => {
    const found = dialect.decode(type, row(value));
    return { value: found, label: textOf(found), count: Number(row(count)) };
  });
}

async function labelledRows(
  gate: Gate,
  value: Field,
  label: Field,
  details: Field[],
  where: Sql[],
  page: Page,
): Promise<Choice[]> {
  const select = [value, label, ...details].flatMap(expressionsOf);
  const rows = await fetchRows(gate, {
    select,
    from: fromClause(gate),
    where,
    orderBy: ascending(gate, label, value),
    ...page,
  });
  return rows.map((row) => {
    const text = (field: Field) => textOf(valueOf(gate.dialect, field, row));
    const isDate = (field: Field) => field.shape === 'column' && isDated(field.expression.type);
    const parts = details.map((field) => text(field).slice(0, isDate(field) ? 10 : NOTE_LETTERS));
    const note = [...new Set(parts)].filter((part) => part !== '' && part !== text(label)).join(' · ');
    return { value: valueOf(gate.dialect, value, row), label: text(label), ...(note && { note }) };
  });
}

const readable = (gate: Gate, paths: string[]) => paths.filter((path) => gate.permits(() => gate.field(mention(path))));

/** True of the rows that are not in a `deleted_at` trash, as far as this reader can tell. */
export function outsideTrash(gate: Gate): Sql[] {
  const column = trashColumnOf(gate.root.entity);
  if (!column || !gate.readableColumns().includes(column)) return [];
  const filter = { type: 'multi', namespace: formatPath(column.name), value: liveValuesOf(column) };
  return filterConditions(gate, new Input({ filter }).entries());
}

/** What a picker offers: a bounded search among the rows that this reader may see. */
export async function readChoices(gate: Gate, request: ChoiceRequest, narrowing: Sql[] = []): Promise<ChoicesReply> {
  const valuePath = request.value.optionalText() ?? '$id';
  const labelPath = request.label.optionalText() ?? '$label';
  const value = gate.field({ path: valuePath, input: request.value });
  const label = gate.field({ path: labelPath, input: request.label });
  const only = readList(gate, request.only, value);
  const { identifiers, details } = labelPath === '$label' ? gate.root.entity : { identifiers: [], details: [] };
  const alsoOn = Object.fromEntries(readable(gate, identifiers).map((path) => [path, 'like']));
  const search = { on: { [valuePath]: 'exact', ...alsoOn, [labelPath]: 'like' }, value: request.search.value };
  const isPicking = request.isPicking === true && !request.only.given && valuePath !== labelPath;
  const notes = isPicking ? readable(gate, details).map((path) => gate.field(mention(path))) : [];
  const where = [
    ...narrowing,
    ...(isPicking ? outsideTrash(gate) : []),
    ...filterConditions(gate, request.filter?.entries() ?? []),
    sql`not (${hasNoValue(gate.dialect, value)})`,
    request.only.given
      ? isOneOf(gate, value, only)
      : (searchCondition(gate, request.search.holding(search)) ?? allOf([])),
  ];
  const wanted = request.only.given ? gate.reader.limits.filterValues : CHOICES_PER_SEARCH;
  const page = { limit: wanted + 1, offset: request.start };
  const found =
    valuePath === labelPath && value.shape === 'column'
      ? await distinctValues(gate, value, request.value, where, page)
      : await labelledRows(gate, value, label, notes, where, page);
  const choices = uniqueBy(found.slice(0, wanted), (choice) => textOf(choice.value));
  return { choices, more: found.length > wanted };
}
