// Random rollups and computed fields for a generated world, each with its value worked out in memory.
import { decimalText, follow, NOW, rollUp } from './evaluator.ts';

const SMALL = 1e6;
const columnsOf = (table, ...kinds) =>
  Object.keys(table.columns).filter((column) => kinds.includes(table.columns[column]));
const strictly =
  (work) =>
  (...values) =>
    values.includes(null) ? null : work(...values);
const apply = (text, work, ...parts) => ({ text, valueOf: (row) => work(...parts.map(({ valueOf }) => valueOf(row))) });
const field = (table, path, read = (value) => value) => ({
  text: path,
  valueOf: (row) => strictly(read)(follow(table, row, path).value),
});
const halfAway = (value) => Math.sign(value) * Math.round(Math.abs(value));

/** A rollup's path from its own table. An average is no exact number, so it is asked for only where none is compared. */
export function randomRollup(dice, table, wanted) {
  const [relation, { table: far } = {}] = dice.pick(Object.entries(table.toMany)) ?? [];
  const column = far && dice.pick(columnsOf(far, ...wanted));
  if (!column) return undefined;
  const kind = far.columns[column];
  if (kind === 'integer' && dice.chance(0.5)) return { path: `${relation}.$count`, kind };
  const name = dice.pick(['$min', '$max', ...(kind === 'integer' || kind === 'decimal' ? ['$sum', '$sum'] : [])]);
  return { path: `${relation}.${name}.${column}`, kind };
}

/** A number of up to two decimals, whose value is given in hundredths. */
function amount(dice, table, depth) {
  const inner = () => amount(dice, table, depth - 1);
  const leaves = [
    () =>
      ((text) => ({ text, valueOf: () => Math.round(Number(text) * 100) }))(dice.pick(['0', '1', '7', '0.1', '2.25'])),
    () =>
      field(table, dice.pick(columnsOf(table, 'integer', 'decimal')) ?? 'missing', (value) =>
        Math.round(Number(value) * 100),
      ),
    () =>
      field(table, randomRollup(dice, table, ['integer', 'decimal'])?.path ?? 'missing', (value) =>
        Math.round(Number(value) * 100),
      ),
    () =>
      ((text) =>
        apply(
          `length(${text.text})`,
          strictly((value) => Array.from(value).length * 100),
          text,
        ))(words(dice, table, 0)),
    () => {
      const date = field(table, dice.pick(columnsOf(table, 'date', 'datetime')) ?? 'missing');
      return apply(
        `days(${date.text}, today())`,
        strictly((value) => (Date.parse(NOW.slice(0, 10)) - Date.parse(value.slice(0, 10))) / 864_000),
        date,
      );
    },
  ];
  const branches = [
    (a, b) =>
      apply(
        `(${a.text} + ${b.text})`,
        strictly((x, y) => x + y),
        a,
        b,
      ),
    (a, b) =>
      apply(
        `(${a.text} - ${b.text})`,
        strictly((x, y) => x - y),
        a,
        b,
      ),
    (a) =>
      apply(
        `abs(-${a.text} * 3)`,
        strictly((x) => Math.abs(x * 3)),
        a,
      ),
    (a) =>
      apply(
        `round(${a.text} * 0.15, 2)`,
        strictly((x) => halfAway((x * 15) / 100)),
        a,
      ),
    // SQLite keeps 15 digits, so a quotient is taken of small numbers only.
    (a, b) =>
      apply(
        `if(abs(${a.text}) < ${SMALL / 100}, round(${a.text} / ${b.text}, 2))`,
        strictly((x, y) => (y === 0 || Math.abs(x) >= SMALL ? null : halfAway((x * 100) / y))),
        a,
        b,
      ),
    (a, b) => apply(`coalesce(${a.text}, ${b.text})`, (x, y) => x ?? y, a, b),
    (a, b, test = truth(dice, table, depth - 1)) =>
      apply(`if(${test.text}, ${a.text}, ${b.text})`, (holds, x, y) => (holds ? x : y), test, a, b),
  ];
  const made = depth > 0 && dice.chance(0.8) ? dice.pick(branches)(inner(), inner()) : dice.pick(leaves)();
  return made.text.includes('missing') ? amount(dice, table, depth) : made;
}

function words(dice, table, depth) {
  const column = field(table, dice.pick(columnsOf(table, 'text')));
  if (depth === 0) return column;
  const number = amount(dice, table, depth - 1);
  const work = (text, value) => `${text ?? ''} it's ${value === null ? '' : decimalText(value, 100, 2)}`;
  return apply(`concat(${column.text}, ' it\\'s ', round(${number.text}, 2))`, work, column, number);
}

function truth(dice, table, depth) {
  const [a, b] = [0, 1].map(() => amount(dice, table, Math.max(0, depth - 1)));
  const [one, other] = [0, 1].map(() => words(dice, table, 0));
  const simple = dice.pick([
    apply(
      `${a.text} <= ${b.text}`,
      strictly((x, y) => x <= y),
      a,
      b,
    ),
    apply(
      `not ${a.text} = ${b.text}`,
      strictly((x, y) => x !== y),
      a,
      b,
    ),
    apply(`${a.text} = null`, (x) => x === null, a),
    apply(
      `${one.text} < ${other.text}`,
      strictly((x, y) => Buffer.compare(Buffer.from(x), Buffer.from(y)) < 0),
      one,
      other,
    ),
    apply(
      `${one.text} = 'a'`,
      strictly((x) => x === 'a'),
      one,
    ),
  ]);
  if (depth <= 0) return simple;
  const [more, decides] = [truth(dice, table, depth - 1), dice.chance(0.5)];
  const work = (x, y) => (x === decides || y === decides ? decides : x === null || y === null ? null : !decides);
  return apply(`(${simple.text} ${decides ? 'or' : 'and'} ${more.text})`, work, simple, more);
}

/** Gives each table its computed fields, and the XML that says them. */
export function addComputed(dice, tables) {
  return tables
    .map((table) => {
      const [number, flag, text] = [amount(dice, table, 2), truth(dice, table, 1), words(dice, table, 1)];
      const formulas = {
        worth: {
          kind: 'decimal',
          ...apply(
            `round(${number.text}, 2)`,
            strictly((value) => decimalText(value, 100, 2)),
            number,
          ),
        },
        holds: { kind: 'boolean', ...flag },
        // Its order is the database's own, so it is only selected.
        says: { kind: 'computed text', ...text },
      };
      const [name, relation] = dice.pick(Object.entries(table.toMany)) ?? [];
      const some = relation && { ...relation, rowsOf: (row) => relation.rowsOf(row).filter((far) => far.name >= 'a') };
      table.computed = {
        ...formulas,
        ...(some && { later: { kind: 'integer', valueOf: (row) => rollUp(some, row, '$count').value } }),
      };
      const elements = Object.entries(formulas).map(
        ([each, formula]) => `<computed name="${each}">${formula.text.replaceAll('<', '&lt;')}</computed>`,
      );
      if (some)
        elements.push(
          `<computed name="later" path="${name}.$count"><filter name="name" type="range" from="a"/></computed>`,
        );
      return `<model name="${table.name}">${elements.join('')}</model>`;
    })
    .join('');
}

/** Takes the rows with these names out of the world, and gives the XML that hides them from Viewers. */
export function withoutRows(table, names) {
  table.rows = table.rows.filter(({ name }) => !names.includes(name));
  const values = names.map((name) => `<value>${name}</value>`).join('');
  return `<model name="${table.name}"><rows groups="Viewer"><filter name="name" type="multi" logic="NOT">${values}</filter></rows></model>`;
}
