import type {
  AccessColumns,
  Description,
  Filter,
  FilterTypes,
  Ordering,
  Pagination,
  Search,
  Selection,
} from '../../shared/description.ts';

type FilterCalls<Owner> = {
  [Type in 'string' | 'range' | 'period' | 'multi' | 'pivot' | 'compare' | 'group' as `filter${Capitalize<Type>}`]: (
    name: string,
    options?: Omit<FilterTypes[Type], 'type'>,
  ) => OrmCalls<Owner>;
};

/** `model.orm(description)`, and one call for each directive. Successive calls merge. */
export interface OrmCalls<Owner> extends FilterCalls<Owner> {
  (description: Description): Owner;
  select(select: Selection): this;
  context(name: string): this;
  id(id: NonNullable<Description['id']>): this;
  filter(name: string, filter?: Filter): this;
  search(name: string, search: Search): this;
  relation(name: string, description?: Description): this;
  access(table: string, columns: AccessColumns): this;
  order(order: Ordering): this;
  groupOrder(order: Ordering): this;
  aggregate(aggregate: NonNullable<Description['aggregate']>): this;
  pagination(pagination: Pagination): this;
  tree(tree: NonNullable<Description['tree']>): this;
  version(version: NonNullable<Description['version']>): this;
}

export function createOrmCalls<Owner>(describe: (description: object) => Owner): OrmCalls<Owner> {
  const whole = (directive: string) => (value: unknown) => {
    describe({ [directive]: value });
    return calls;
  };
  const named =
    (directive: string, type?: string) =>
    (name: string, options: object = {}) =>
      whole(directive)({ [name]: type ? { ...options, type } : options });
  const calls: OrmCalls<Owner> = Object.assign((description: Description) => describe(description), {
    select: whole('select'),
    context: whole('context'),
    id: whole('id'),
    order: whole('order'),
    groupOrder: whole('groupOrder'),
    aggregate: whole('aggregate'),
    pagination: whole('pagination'),
    tree: whole('tree'),
    version: whole('version'),
    search: named('search'),
    relation: named('relation'),
    access: named('access'),
    filter: named('filter'),
    filterString: named('filter', 'string'),
    filterRange: named('filter', 'range'),
    filterPeriod: named('filter', 'period'),
    filterMulti: named('filter', 'multi'),
    filterPivot: named('filter', 'pivot'),
    filterCompare: named('filter', 'compare'),
    filterGroup: named('filter', 'group'),
  });
  return calls;
}
