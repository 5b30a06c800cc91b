import type { Column } from '../database/schema.ts';
import type { Input } from '../common/input.ts';
import { typeOfFilter } from '../orm/directives/filter.ts';
import { searchFields } from '../orm/directives/search.ts';
import type { Entity, Relation } from '../orm/entity.ts';
import type { Field } from '../orm/field.ts';
import type { Gate, Source } from '../orm/gate.ts';
import type { Query } from '../orm/query.ts';

/** Something that a description asks of one column, and that an index could serve. */
export interface Need {
  use: 'lookUp' | 'sort' | 'search';
  entity: Entity;
  column: Column;
  /** What the user does, as the subject of a sentence. */
  action: string;
}

const textOperators = new Set(['contains', 'startswith', 'endswith']);

const lookUp = (entity: Entity, [column]: Column[], action: string): Need[] =>
  column ? [{ use: 'lookUp', entity, column, action }] : [];

/** From a related table back to the root, each step finds rows by their foreign key. */
function alongPath({ via }: Source, action: string): Need[] {
  return via ? [...lookUp(via.owner.entity, via.relation.from, action), ...alongPath(via.owner, action)] : [];
}

function ofField(field: Field, use: Need['use'], action: string): Need[] {
  if (field.shape === 'reference') return alongPath(field.source, action);
  if (field.shape === 'text') {
    const [first] = field.pieces.filter((piece) => typeof piece !== 'string');
    return first && use === 'sort' ? ofField(first, use, action) : [];
  }
  if (field.shape !== 'column' || !field.column || !field.source) return [];
  const { column, source } = field;
  // Parents are sorted whole, whatever indexes they have.
  const own = use === 'sort' && source.via ? [] : [{ use, entity: source.entity, column, action }];
  return [...own, ...alongPath(source, action)];
}

const fromOwner = ({ pivot, target, to }: Relation, action: string) =>
  lookUp(pivot?.entity ?? target, pivot?.from ?? to, action);

function ofFilter(gate: Gate, name: string, options: Input): Need[] {
  const known = typeOfFilter(gate.reader.filterTypes, options).options;
  if (known.includes('filter'))
    return options
      .at('filter')
      .entries()
      .flatMap((entry) => ofFilter(gate, ...entry));
  const isPivot = known.includes('relation');
  const path = options.at(isPivot ? 'relation' : 'namespace').optionalText() ?? name;
  const action = `Filtering ${gate.root.entity.name} by ${path}`;
  if (isPivot) {
    const { relation } = gate.relation({ path, input: options });
    return [
      ...fromOwner(relation, action),
      ...(relation.pivot ? lookUp(relation.pivot.entity, relation.pivot.to, action) : []),
    ];
  }
  const use = textOperators.has(options.at('operator').optionalText()?.toLowerCase() ?? '') ? 'search' : 'lookUp';
  // A site's own filter type need not be about a field at all.
  let needs: Need[] = [];
  gate.permits(() => (needs = ofField(gate.field({ path, input: options }), use, action)));
  return needs;
}

/** A row matches by any of the fields, so indexes help only if every one of them can have its own. */
function ofSearch(gate: Gate, search: Input): Need[] {
  const action = `Searching ${gate.root.entity.name}`;
  const fields = searchFields(gate, search).filter(({ field }) => field.shape !== 'id');
  if (!fields.every(({ field }) => field.shape === 'column' && field.source === gate.root)) return [];
  return fields.flatMap(({ field, match }) => ofField(field, match === 'like' ? 'search' : 'lookUp', action));
}

/** The needs of a description's filters, searches, relations and first term of order, with or without values. */
export function needsOf(gate: Gate, query: Query): Need[] {
  const { name } = gate.root.entity;
  const [first] = [...query.groupOrder, ...query.order];
  return [
    ...(first ? ofField(gate.field(first), 'sort', `Sorting ${name} by ${first.path}`) : []),
    ...[...query.filters].flatMap((entry) => ofFilter(gate, ...entry)),
    ...[...query.searches.values()].flatMap((search) => ofSearch(gate, search)),
    ...[...query.relations].flatMap(([path, { input }]) =>
      fromOwner(gate.relation({ path, input }).relation, `Showing the ${path} of ${name}`),
    ),
  ];
}
