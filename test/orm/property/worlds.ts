// Random schemas with their rows: keys of three kinds, foreign keys, a pivot, indexes, NULLs, ties and several scripts.

/** Few values of each kind, so that ties and matches are common. */
export const samples = {
  text: [
    '',
    'a',
    'A',
    'a ',
    'ab',
    'San José',
    'san jose',
    'SAN JOSÉ',
    'Ærø',
    'ærø',
    'Москва',
    'МОСКВА',
    'Αθήνα',
    '東京',
    '京都 🏯',
    'עברית',
    '5%',
    '55',
    'k_9',
    'kx9',
    'd\\e',
    "o'hara",
    '(x)*',
    'a?b',
    'two\nlines',
    '7',
  ],
  integer: [-2_000_000_000, -7, -1, 0, 1, 2, 7, 10, 55, 2_000_000_000],
  decimal: ['-10.50', '-0.01', '0.00', '0.10', '0.20', '0.30', '2.00', '9.99', '10.00', '123456.78'],
  boolean: [true, false],
  date: ['1969-12-31', '2031-03-01', '2031-03-31', '2031-04-28', '2031-04-29', '2031-04-30', '2031-05-01'],
  datetime: [
    '2031-03-31T23:59:59',
    '2031-04-01T00:00:00',
    '2031-04-29T23:00:00',
    '2031-04-30T00:00:00',
    '2031-04-30T11:00:00',
    '2031-04-30T12:00:00',
    '2031-04-30T23:59:59.5',
    '2031-05-01T00:00:00',
  ],
};

const codes = ['0042', '42', 'a', 'A', 'm4/20 #b?', 'é', '東', "it's", 'x,y', '[1]'];
const keyShapes = [{ id: 'integer' }, { id: 'integer' }, { code: 'text' }, { part: 'integer', code: 'text' }];
const columnTypes = {
  text: 'VARCHAR(40)',
  integer: 'INT',
  decimal: 'DECIMAL(10,2)',
  boolean: 'BOOLEAN',
  date: 'DATE',
  datetime: 'DATETIME(3)',
};

const sameKey = (row, columns, far, farColumns) => columns.every((own, at) => row[own] === far[farColumns[at]]);
const newTable = (name, key) => ({ name, key, columns: {}, required: [...key], rows: [], toOne: {}, toMany: {} });

function withRows(table, rows) {
  const keyOf = (row) => JSON.stringify(table.key.map((column) => row[column]));
  table.rows = [...new Map(rows.map((row) => [keyOf(row), row])).values()];
  return table;
}

function randomTable(dice, name, shape = dice.pick(keyShapes)) {
  const table = newTable(name, Object.keys(shape));
  const kinds = dice.some(2, 6, () => dice.pick(Object.keys(samples)));
  table.columns = { ...shape, name: 'text', ...Object.fromEntries(kinds.map((kind, at) => [`${kind}${at}`, kind])) };
  table.required.push('name', ...Object.keys(table.columns).filter(() => dice.chance(0.2)));
  const valueOf = (column, kind) => {
    if (column === 'id' || column === 'part') return dice.between(-1, column === 'id' ? 40 : 2);
    if (column === 'code') return dice.pick(codes);
    if (column === 'name') return dice.pick(samples.text.filter((text) => text !== '' && text === text.trim()));
    return table.required.includes(column) || dice.chance(0.75) ? dice.pick(samples[kind]) : null;
  };
  const row = () =>
    Object.fromEntries(Object.entries(table.columns).map(([each, kind]) => [each, valueOf(each, kind)]));
  return withRows(table, dice.some(dice.chance(0.05) ? 0 : 8, dice.chance(0.1) ? 8 : 30, row));
}

/** Gives the table a foreign key. A key of one column is named after it, and one of several after its target. */
function refer(table, target, role) {
  const isSingle = target.key.length === 1;
  const columns = isSingle ? [`${role}_id`] : target.key.map((column) => `${role}_${column}`);
  columns.forEach((column, at) => (table.columns[column] = target.columns[target.key[at]]));
  table.toOne[isSingle ? role : target.name] = { table: target, columns };
  return {
    pointAt: (far) => Object.fromEntries(columns.map((column, at) => [column, far ? far[target.key[at]] : null])),
    joins: (row, far) => sameKey(row, columns, far, target.key),
  };
}

function link(dice, table, target, role) {
  const { pointAt, joins } = refer(table, target, role);
  table.rows.forEach((row, at) => {
    // A row refers only to rows inserted before it.
    const candidates = target === table ? table.rows.slice(0, at) : target.rows.slice(0, 6);
    Object.assign(row, pointAt(dice.chance(0.8) ? dice.pick(candidates) : undefined));
  });
  target.toMany[table.name] = { table, rowsOf: (far) => table.rows.filter((row) => joins(row, far)) };
}

function pivotBetween(dice, name, one, other) {
  const pivot = newTable(name, []);
  const [near, far] = [refer(pivot, one, 'near'), refer(pivot, other, 'far')];
  pivot.key = pivot.required = Object.keys(pivot.columns);
  const pair = () => ({ ...near.pointAt(dice.pick(one.rows)), ...far.pointAt(dice.pick(other.rows.slice(0, 5))) });
  withRows(pivot, one.rows.length > 0 && other.rows.length > 0 ? dice.some(10, 50, pair) : []);
  const areLinked = (a, b) => pivot.rows.some((row) => near.joins(row, a) && far.joins(row, b));
  one.toMany[other.name] = { table: other, rowsOf: (a) => other.rows.filter((b) => areLinked(a, b)) };
  other.toMany[one.name] = { table: one, rowsOf: (b) => one.rows.filter((a) => areLinked(a, b)) };
  return pivot;
}

function literal(kind, value) {
  if (value === null || typeof value !== 'string') return String(value);
  return `'${(kind === 'datetime' ? value.replace('T', ' ') : value).replaceAll("'", "''")}'`;
}

function scriptOf(dialect, { name, key, columns, required, rows, toOne }) {
  const collation = (kind) => (kind === 'text' && dialect === 'mysql' ? ' COLLATE utf8mb4_nopad_bin' : '');
  const lines = [
    ...Object.entries(columns).map(
      ([column, kind]) =>
        `${column} ${columnTypes[kind]}${collation(kind)}${required.includes(column) ? ' NOT NULL' : ''}`,
    ),
    `PRIMARY KEY (${key.join()})`,
    ...Object.values(toOne).map(
      (to) => `FOREIGN KEY (${to.columns.join()}) REFERENCES ${to.table.name} (${to.table.key.join()})`,
    ),
  ];
  const tuples = rows.map(
    (row) =>
      `(${Object.entries(columns)
        .map(([column, kind]) => literal(kind, row[column]))
        .join()})`,
  );
  const indexes = Object.keys(columns)
    .filter((column, at) => column.endsWith('_id') || at % 3 > 0)
    .map((column) => `CREATE INDEX ${name}_${column} ON ${name} (${column});`);
  return `CREATE TABLE ${name} (${lines.join(', ')}); ${indexes.join(' ')} ${rows.length > 0 ? `INSERT INTO ${name} VALUES ${tuples.join()};` : ''}`;
}

/** Four tables and a pivot, whose names end with `suffix`. World 0 has the commonest keys throughout. */
export function randomWorld(dice, dialect, suffix) {
  const tables = ['region', 'shop', 'sale', 'tag'].map((name) =>
    randomTable(dice, `${name}${suffix}`, suffix === 0 ? keyShapes[0] : undefined),
  );
  const [region, shop, sale, tag] = tables;
  link(dice, shop, region, 'area');
  link(dice, sale, shop, 'seller');
  if (dice.chance(0.5)) link(dice, sale, region, 'market');
  if (shop.key.length === 1 && dice.chance(0.6)) link(dice, shop, shop, 'supplier');
  const pivot = pivotBetween(dice, `tagging${suffix}`, dice.pick([shop, sale]), tag);
  return {
    tables,
    nullsLast: dialect === 'postgres',
    script: [...tables, pivot].map((table) => scriptOf(dialect, table)).join('\n'),
  };
}
