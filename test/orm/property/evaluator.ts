// What a description means, worked out over rows in memory. It shares no code with the server.
// Rows hold wire values. Text compares by code point, as the generated tables do.

/** The clock of every generated site, a Wednesday, and the periods that follow from it in UTC. */
export const NOW = '2031-04-30T12:00:00Z';
export const periods = {
  today: ['2031-04-30T00:00:00', '2031-05-01T00:00:00'],
  yesterday: ['2031-04-29T00:00:00', '2031-04-30T00:00:00'],
  now: ['2031-04-30T11:00:00', '2031-04-30T12:00:00'],
  thisWeek: ['2031-04-28T00:00:00', '2031-05-05T00:00:00'],
  lastMonth: ['2031-03-01T00:00:00', '2031-04-01T00:00:00'],
  thisMonth: ['2031-04-01T00:00:00', '2031-05-01T00:00:00'],
  '-13hour': ['2031-04-29T23:00:00', '2031-04-30T12:00:00'],
  '+1day': ['2031-04-30T12:00:00', '2031-05-01T12:00:00'],
  '2031-05-01': ['2031-05-01T00:00:00', '2031-05-02T00:00:00'],
};

const isBlank = (value) => value === undefined || value === null || value === '' || value.length === 0;
const folded = (text) => String(text).toLowerCase();

function compare(kind, a, b) {
  if (['integer', 'decimal', 'boolean'].includes(kind)) return Math.sign(Number(a) - Number(b));
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}

export function idOf(table, row) {
  const values = table.key.map((column) => row[column]);
  return values.length === 1 ? String(values[0]) : JSON.stringify(values);
}

export function rollUp({ table, rowsOf }, row, step, ...rest) {
  const [name, path] = [step.slice(1), rest.join('.')];
  const kind = name === 'count' ? 'integer' : follow(table, undefined, path).kind;
  if (!row) return { kind, value: null };
  const values = rowsOf(row)
    .map((far) => (path ? follow(table, far, path).value : far))
    .filter((value) => value !== null);
  return { kind, value: figure(name, kind, values) ?? (name === 'sum' ? { integer: 0, decimal: '0.00' }[kind] : null) };
}

/** Follows a path. It ends at a column, or at a to-one relation, whose kind is `record`. */
export function follow(table, row, path) {
  const steps = path.split('.');
  for (const [index, step] of steps.entries()) {
    const relation = table.toOne[step];
    if (steps[index + 1]?.startsWith('$')) return rollUp(table.toMany[step], row, ...steps.slice(index + 1));
    if (table.computed?.[step]) {
      const { kind, valueOf } = table.computed[step];
      return { kind, value: row ? valueOf(row) : null };
    }
    if (!relation) return { kind: table.columns[step], value: row ? row[step] : null };
    const from = row;
    table = relation.table;
    row = from && table.rows.find((each) => relation.columns.every((own, at) => from[own] === each[table.key[at]]));
  }
  return { kind: 'record', table, row, value: row ? idOf(table, row) : null };
}

function shown(table, row, path) {
  const found = follow(table, row, path);
  return found.kind === 'record' && found.row ? { $id: found.value, $label: found.row.name } : found.value;
}

const same = (kind, a, b) => (kind === 'record' ? a === String(b) : compare(kind, a, b) === 0);

const comparisons = {
  '=': (kind, a, b) => same(kind, a, b),
  '<': (kind, a, b) => compare(kind, a, b) < 0,
  '<=': (kind, a, b) => compare(kind, a, b) <= 0,
  '>': (kind, a, b) => compare(kind, a, b) > 0,
  '>=': (kind, a, b) => compare(kind, a, b) >= 0,
  contains: (_, a, b) => folded(a).includes(folded(b)),
  startsWith: (_, a, b) => folded(a).startsWith(folded(b)),
  endsWith: (_, a, b) => folded(a).endsWith(folded(b)),
};

const combine = (logic, answers) =>
  ({ AND: answers.every(Boolean), OR: answers.some(Boolean), NOT: !answers.some(Boolean) })[logic ?? 'AND'];

const fieldFilters = {
  string: ({ kind, value }, filter) =>
    isBlank(filter.value) ? undefined : value !== null && same(kind, value, filter.value),
  range({ kind, value }, { from, to }) {
    if (isBlank(from) && isBlank(to)) return undefined;
    if (value === null) return false;
    const last = kind === 'datetime' && to?.length === 10 ? `${to}T24` : to;
    return (isBlank(from) || compare(kind, value, from) >= 0) && (isBlank(to) || compare(kind, value, last) <= 0);
  },
  period({ kind, value }, filter) {
    if (isBlank(filter.value)) return undefined;
    if (filter.value === 'null' || value === null) return filter.value === 'null' && value === null;
    if (filter.value === 'defined') return true;
    const [from, before] = periods[filter.value];
    return kind === 'date' ? `${value}T24` > from && `${value}T00:00:00` < before : value >= from && value < before;
  },
  multi({ kind, value }, filter) {
    if (isBlank(filter.value)) return undefined;
    const answers = filter.value.map((each) =>
      each === null || value === null ? each === value : same(kind, value, each),
    );
    return combine(filter.logic === 'NOT' ? 'NOT' : 'OR', answers);
  },
  compare({ kind, value }, { operator, value: wanted }) {
    if (operator === 'empty') return value === null || value === '';
    if (operator === 'notEmpty') return value !== null && value !== '';
    if (isBlank(wanted)) return undefined;
    if (operator === '!=') return value === null || !same(kind, value, wanted);
    return value !== null && comparisons[operator](kind, value, wanted);
  },
};

/** True, false, or undefined when the filter is switched off. */
function passes(table, row, name, filter) {
  if (filter.type === 'group') {
    const answers = answersOf(table, row, filter.filter);
    return answers.length === 0 ? undefined : combine(filter.logic, answers);
  }
  if (filter.type === 'pivot') {
    if (isBlank(filter.value)) return undefined;
    const relation = table.toMany[filter.relation ?? name];
    const linked = (wanted) =>
      relation.rowsOf(row).some((far) => {
        if (!filter.namespace) return idOf(relation.table, far) === String(wanted);
        const { kind, value } = follow(relation.table, far, filter.namespace);
        return value !== null && same(kind, value, wanted);
      });
    return combine(filter.logic, filter.value.map(linked));
  }
  return fieldFilters[filter.type ?? 'string'](follow(table, row, filter.namespace ?? name), filter);
}

const answersOf = (table, row, filters = {}) =>
  Object.entries(filters)
    .map(([name, filter]) => passes(table, row, name, filter))
    .filter((answer) => answer !== undefined);

function isFound(table, row, { on, value, logic, ignoredLength = 0 }) {
  const text = value.trim();
  const valuesFor = (mode) => Object.keys(on).flatMap((path) => (on[path] === mode ? [shown(table, row, path)] : []));
  const words = text.split(/\s+/).filter((word) => Array.from(word).length > ignoredLength);
  const [likes, exacts] = [valuesFor('like'), valuesFor('exact')];
  if (text === '' || (words.length === 0 && exacts.length === 0)) return true;
  const contained = (word) => likes.some((each) => each !== null && folded(each).includes(folded(word)));
  const equal = exacts.some((each) => each !== null && String(each) === text);
  return equal || (words.length > 0 && combine(logic, words.map(contained)));
}

function sortValues(table, row, path) {
  const found = follow(table, row, path);
  if (found.kind !== 'record') return [found];
  return ['name', ...found.table.key].map((column) => follow(found.table, found.row, column));
}

function sorted(world, table, rows, { groupOrder = {}, order = {} }) {
  const terms = [...Object.entries(groupOrder), ...Object.entries(order), ...table.key.map((key) => [key, 'ASC'])];
  return rows.toSorted((one, other) => {
    for (const [path, direction] of terms) {
      const others = sortValues(table, other, path);
      for (const [at, { kind, value: a }] of sortValues(table, one, path).entries()) {
        const b = others[at].value;
        const nullSide = (Number(a === null) - Number(b === null)) * (world.nullsLast ? 1 : -1);
        const sign = a === null || b === null ? nullSide : compare(kind, a, b);
        if (sign !== 0) return direction === 'ASC' ? sign : -sign;
      }
    }
    return 0;
  });
}

/** `numerator / denominator` to so many places, with halves rounded away from zero. */
export function decimalText(numerator, denominator, places) {
  const size = (Math.abs(numerator) * 10 ** places) / denominator;
  const digits = String(Math.round(size)).padStart(places + 1, '0');
  return `${numerator < 0 ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

function figure(name, kind, values) {
  if (name === 'count') return values.length;
  if (values.length === 0) return null;
  if (name === 'min' || name === 'max')
    return values.toSorted((a, b) => compare(kind, a, b)).at(name === 'min' ? 0 : -1);
  const cents = values.reduce((sum, each) => sum + Math.round(Number(each) * 100), 0);
  if (name === 'sum') return kind === 'decimal' ? decimalText(cents, 100, 2) : cents / 100;
  return kind === 'decimal' ? decimalText(cents, 100 * values.length, 6) : cents / 100 / values.length;
}

function figures(table, rows, aggregate = {}) {
  const of = (path, name) => {
    const values = rows.map((row) => follow(table, row, path).value).filter((value) => value !== null);
    return figure(name, follow(table, undefined, path).kind, values);
  };
  return Object.fromEntries(
    Object.entries(aggregate).map(([path, names]) => [path, Object.fromEntries(names.map((n) => [n, of(path, n)]))]),
  );
}

function itemOf(world, table, row, { select = Object.keys(table.columns), relation = {} }) {
  const item = { $id: idOf(table, row) };
  for (const entry of select) {
    const [text, alias] = typeof entry === 'string' ? [entry, entry] : Object.entries(entry)[0];
    item[alias] = text.includes('{')
      ? text.replace(/\{(.*?)\}/g, (_, path) => shown(table, row, path) ?? '')
      : shown(table, row, text);
  }
  for (const [name, nested] of Object.entries(relation)) {
    const { table: far, rowsOf } = table.toMany[name];
    const reply = evaluate(world, far, nested, rowsOf(row));
    item[name] = reply.items;
    if (nested.pagination?.total) item[`${name}.$total`] = reply.total;
    if (nested.aggregate) item[`${name}.$aggregates`] = reply.aggregates;
  }
  return item;
}

export function evaluate(world, table, description, rows = table.rows) {
  const { filter, search = {}, groupOrder, aggregate, pagination = {} } = description;
  const isMatch = (row) =>
    answersOf(table, row, filter).every(Boolean) && Object.values(search).every((each) => isFound(table, row, each));
  const matches = sorted(world, table, rows.filter(isMatch), description);
  const limit = pagination.limit ?? Infinity;
  const start = pagination.last ? Math.max(0, matches.length - limit) : (pagination.start ?? 0);
  const page = matches.slice(start, start + limit);

  const groupOf = (row) =>
    JSON.stringify(Object.fromEntries(Object.keys(groupOrder).map((path) => [path, shown(table, row, path)])));
  const groups =
    groupOrder &&
    [...new Set(page.map(groupOf))].map((values) => {
      const members = matches.filter((row) => groupOf(row) === values);
      return { values: JSON.parse(values), count: members.length, aggregates: figures(table, members, aggregate) };
    });

  return {
    items: page.map((row) => itemOf(world, table, row, description)),
    total: matches.length,
    groups,
    aggregates: aggregate && figures(table, matches, aggregate),
  };
}
