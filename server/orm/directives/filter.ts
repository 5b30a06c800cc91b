import type { Sql } from '../../database/sql.ts';
import type { Input } from '../../common/input.ts';
import { quoted, suggest } from '../../common/naming.ts';
import type { Registry } from '../../common/registry.ts';
import type { FilterType } from '../filters/filter-type.ts';
import type { Gate } from '../gate.ts';

export function typeOfFilter(types: Registry<FilterType>, options: Input): FilterType {
  const input = options.at('type');
  const name = input.optionalText() ?? 'string';
  const type = types.find(name);
  if (type) return type;
  throw input.problem(`There is no filter type ${quoted(name)}.${suggest(name, types.names())}`);
}

export function filterConditions(gate: Gate, filters: Iterable<[string, Input]>, depth = 0): Sql[] {
  const { filterTypes, limits } = gate.reader;
  return [...filters].flatMap(([name, options]) => {
    gate.spend(options);
    if (depth > limits.relationDepth) {
      throw options.problem(`Groups nest at most ${limits.relationDepth} deep (relationDepth).`, 'limit');
    }
    const type = typeOfFilter(filterTypes, options);
    options.allowing(['type', ...type.options, ...type.valueOptions]);
    const namespace = options.at('namespace');
    const condition = type.condition({
      name,
      options,
      gate,
      field: () =>
        gate.field(namespace.blank ? { path: name, input: options } : { path: namespace.text(), input: namespace }),
      nested: (inner) => filterConditions(gate, inner.entries(), depth + 1),
    });
    return condition ?? [];
  });
}
