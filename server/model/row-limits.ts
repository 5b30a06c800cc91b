// The rows that `<rows>` leaves to the members of some groups.
import { isRecord } from '../../shared/values.ts';
import type { Actor } from '../access/actor.ts';
import { fieldOfUser } from '../access/attributes.ts';
import { BadRequestError } from '../common/errors.ts';
import { Input } from '../common/input.ts';
import { commaList } from '../common/lists.ts';
import { allOf, NEVER, Sql } from '../database/sql.ts';
import { filterConditions } from '../orm/directives/filter.ts';
import type { Gate } from '../orm/gate.ts';
import { emptyQuery, type Query } from '../orm/query.ts';
import type { GroupRules, ModelDefinition } from './definition.ts';

type Filters = GroupRules['limits'][number]['filters'];

const PLACEHOLDER = /\{user\.([^{}]*)\}/g;
const VALUE_OPTIONS = ['value', 'from', 'to'];

export const userFieldsOf = (filters: Filters): string[] =>
  [...JSON.stringify(filters).matchAll(PLACEHOLDER)].map(([, name = '']) => name);

/** Only values are filled in, never what a filter is about. In a list, an attribute may stand for several. */
function filled(filters: Filters, valueOf: (field: string) => string): Filters {
  const fill = (value: unknown) =>
    typeof value === 'string' ? value.replace(PLACEHOLDER, (_, field: string) => valueOf(field)) : value;
  const fillMember = (value: unknown) =>
    typeof value === 'string' && /^\{user\.(?!(email|username)\})[^{}]*\}$/.test(value)
      ? commaList(String(fill(value)))
      : [fill(value)];
  const fillOption = ([name, value]: [string, unknown]) => {
    if (name === 'filter' && isRecord(value)) return [name, filled(value, valueOf)];
    if (!VALUE_OPTIONS.includes(name)) return [name, value];
    return [name, Array.isArray(value) ? value.flatMap(fillMember) : fill(value)];
  };
  return Object.fromEntries(
    Object.entries(filters).map(([name, options]) => [
      name,
      isRecord(options) ? Object.fromEntries(Object.entries(options).map(fillOption)) : options,
    ]),
  );
}

/** In a request, a filter with no value is switched off. Here that would open the table, so it is an error. */
export function limitCondition(gate: Gate, filters: Filters, valueOf: (field: string) => string): Sql {
  const check = (each: Input) => {
    for (const [name, options] of each.entries()) {
      if (filterConditions(gate, [[name, options]]).length === 0) throw options.problem('This filter has no value.');
      check(options.at('filter'));
    }
  };
  const given = new Input(filled(filters, valueOf), 'rows');
  check(given);
  return allOf(filterConditions(gate, given.entries()));
}

/** One that cannot be followed for this user, whose attribute is missing or is no such value, leaves them no row. */
export function rowLimitsOf({ groupRules }: ModelDefinition, { user, permissions }: Actor): Query[] {
  return groupRules.limits
    .filter(({ groups }) => permissions.isHeldBy(groups))
    .map(({ filters }) => {
      const isKnown = userFieldsOf(filters).every((field) => fieldOfUser(user, field) !== undefined);
      const condition = (gate: Gate) => {
        try {
          return isKnown ? limitCondition(gate, filters, (field) => fieldOfUser(user, field) ?? '') : NEVER;
        } catch (error) {
          if (error instanceof BadRequestError) return NEVER;
          throw error;
        }
      };
      return emptyQuery({ conditions: [condition] });
    });
}
