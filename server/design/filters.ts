// A filter as the grid's controls give it, turned into XML.
import { textOf } from '../../shared/values.ts';
import type { Input } from '../common/input.ts';
import { element, type XmlElement } from '../config/xml.ts';
import { lineIn } from './draft.ts';

/** None of these runs a site's own code. */
const filterTypes = ['string', 'range', 'period', 'multi', 'pivot', 'compare', 'group'] as const;
const filterOptions = ['logic', 'operator', 'from', 'to', 'range', 'timezone'];
const DEEPEST_GROUP = 4;

export function filterOf(filter: Input, depth = 0): XmlElement {
  const type = filter.at('type').oneOf(filterTypes, 'string');
  filter.allowing(['type', 'namespace', 'relation', 'value', 'filter', ...filterOptions]);
  if (depth > DEEPEST_GROUP) throw filter.problem(`Groups nest at most ${DEEPEST_GROUP} deep.`);
  const line = (input: Input) => lineIn(input.holding(input.blank ? '' : textOf(input.json())));
  const [value, isList] = [filter.at('value'), type === 'multi' || type === 'pivot'];
  const attributes = {
    name: type === 'group' ? 'group' : lineIn(filter.at(type === 'pivot' ? 'relation' : 'namespace')),
    type: type === 'string' ? undefined : type,
    ...Object.fromEntries(filterOptions.map((name) => [name, line(filter.at(name)) || undefined])),
    value: isList ? undefined : line(value) || undefined,
  };
  const members = isList
    ? value.list().map((each) => element('value', { null: each.value === null ? '1' : undefined }, [], line(each)))
    : [];
  return element('filter', attributes, [
    ...members,
    ...filter
      .at('filter')
      .entries()
      .map(([, each]) => filterOf(each, depth + 1)),
  ]);
}
