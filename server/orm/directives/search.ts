import { allOf, anyOf, type Sql } from '../../database/sql.ts';
import type { Input } from '../../common/input.ts';
import { textSql } from '../field.ts';
import { isOneOf, readSoughtText } from '../filters/comparisons.ts';
import type { Gate } from '../gate.ts';
import { formatPath } from '../paths.ts';
import type { Mention, Query } from '../query.ts';

export const isSearching = ({ searches }: Query): boolean =>
  [...searches.values()].some((search) => !search.at('value').blank);

/** With no `on`: every text column that this reader may read, and the id. */
export function defaultSearchFields(gate: Gate): Record<string, 'like' | 'exact'> {
  const texts = gate.readableColumns().filter(({ type }) => type.kind === 'text');
  return Object.fromEntries([
    ...texts.map(({ name }) => [formatPath(name), 'like']),
    ...(gate.root.entity.key.length === 1 ? [['$id', 'exact']] : []),
  ]);
}

function searchedPaths(gate: Gate, search: Input): Mention[] {
  const on = search.at('on').given ? search.at('on') : search.at('on').holding(defaultSearchFields(gate));
  return on.entries().map(([path, input]) => ({ path, input }));
}

export function searchFields(gate: Gate, search: Input) {
  return searchedPaths(gate, search).map((each) => ({
    field: gate.field(each),
    match: each.input.oneOf(['like', 'exact'], 'like'),
  }));
}

export function searchCondition(gate: Gate, search: Input): Sql | undefined {
  search.allowing(['on', 'value', 'logic', 'ignoredLength']);
  for (const each of searchedPaths(gate, search)) gate.spendOn(each);
  const fields = searchFields(gate, search);
  const logic = search.at('logic').oneOf(['AND', 'OR'], 'AND');
  const ignoredLength = search.at('ignoredLength').blank ? 0 : search.at('ignoredLength').wholeNumber();
  const value = search.at('value');
  if (value.blank) return undefined;

  const text = readSoughtText(gate, value).trim();
  const words = [...new Set(text.split(/\s+/))].filter((word) => Array.from(word).length > ignoredLength);
  const texts = fields.filter(({ match }) => match === 'like').map(({ field }) => textSql(gate.dialect, field));
  const exactFields = fields.filter(({ match }) => match === 'exact');
  if (words.length === 0 && exactFields.length === 0) return undefined;

  const wordConditions = words.map((word) => {
    gate.spend(value);
    return anyOf(texts.map((each) => gate.dialect.matches(each, word, 'anywhere')));
  });
  const alternatives = words.length === 0 ? [] : [(logic === 'AND' ? allOf : anyOf)(wordConditions)];
  for (const { field } of exactFields) {
    // Text that a number or a UUID could never be is no error here; it just does not match.
    gate.permits(() => alternatives.push(isOneOf(gate, field, [value.holding(text)])));
  }
  return anyOf(alternatives);
}
