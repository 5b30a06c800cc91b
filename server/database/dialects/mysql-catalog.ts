import type { ValueKind } from '../../../shared/values.ts';
import { at, groupBy } from '../../common/lists.ts';
import type { CatalogQuery } from '../dialect.ts';
import {
  assignsColumn,
  integerBounds,
  literalText,
  referentialAction,
  sizeOf,
  type Column,
  type ColumnType,
  type Schema,
  type Table,
} from '../schema.ts';
import { keyword } from '../sql.ts';
import { readDenials } from './mysql-grants.ts';

interface TableRow {
  name: string;
  type: string;
  transactions: string | null;
  estimatedRows: number | string | null;
}

interface ColumnRow {
  table: string;
  name: string;
  base: string;
  declared: string;
  nullable: string;
  default: string | null;
  extra: string;
  length: number | string | null;
  precision: number | null;
  scale: number | null;
  places: number | null;
  charset: string | null;
  collation: string | null;
  comment: string;
  formula: string | null;
}

interface KeyRow {
  table: string;
  name: string;
  column: string | null;
}

interface IndexRow extends KeyRow {
  repeats: number | string;
  /** The column is the first of an ordered index, and all of it is in there. */
  leads: number | string;
}

interface ReferenceRow extends KeyRow {
  target: string;
  reference: string;
}

interface RuleRow {
  table: string;
  name: string;
  onDelete: string;
  onUpdate: string;
}

const queries = {
  tables: `select table_name as name, table_type as type, table_rows as estimatedRows,
      (select transactions from information_schema.engines as e where e.engine = t.engine) as transactions
    from information_schema.tables as t
    where table_schema = database() and table_type <> 'SEQUENCE' order by table_name`,
  columns: `select table_name as 'table', column_name as name, data_type as base, column_type as declared,
      is_nullable as nullable, column_default as 'default', extra as extra, character_maximum_length as length,
      numeric_precision as 'precision', numeric_scale as scale, datetime_precision as places,
      character_set_name as charset, collation_name as 'collation', column_comment as comment,
      generation_expression as formula
    from information_schema.columns where table_schema = database() order by ordinal_position`,
  keys: `select table_name as 'table', index_name as name, column_name as 'column', non_unique as repeats,
      seq_in_index = 1 and index_type = 'BTREE' and sub_part is null as leads
    from information_schema.statistics where table_schema = database() order by index_name, seq_in_index`,
  references: `select table_name as 'table', constraint_name as name, column_name as 'column',
      referenced_table_name as target, referenced_column_name as reference
    from information_schema.key_column_usage
    where table_schema = database() and referenced_table_schema = database() order by constraint_name, ordinal_position`,
  rules: `select table_name as 'table', constraint_name as name, delete_rule as onDelete, update_rule as onUpdate
    from information_schema.referential_constraints where constraint_schema = database()`,
  triggers: `select event_object_table as 'table',
      if(action_timing = 'BEFORE' and event_manipulation = 'INSERT', action_statement, '') as beforeInsert
    from information_schema.triggers where trigger_schema = database()`,
  // MariaDB's JSON is LONGTEXT with this check.
  jsonChecks: `select table_name as 'table', check_clause as clause from information_schema.check_constraints
    where constraint_schema = database() and check_clause like 'json!_valid(%' escape '!'`,
};

const integerBits: Record<string, number> = { tinyint: 8, smallint: 16, mediumint: 24, int: 32, bigint: 64 };

const kinds: [RegExp, ValueKind][] = [
  [/^(var)?char$|text$/, 'text'],
  [/^(var)?binary$|blob$/, 'binary'],
  [/^decimal$/, 'decimal'],
  [/^(float|double)$/, 'float'],
  [/^date$/, 'date'],
  [/^time$/, 'time'],
  [/^datetime$/, 'datetime'],
  [/^timestamp$/, 'instant'],
  [/^json$/, 'json'],
  [/^uuid$/, 'uuid'],
];

export function isSpatial({ base }: ColumnType): boolean {
  return /^(geom\w+|(multi)?(point|linestring|polygon))$/.test(base);
}

const unescape = (text: string) =>
  text.replace(/\\(.)/gs, (_, char: string) => ({ n: '\n', r: '\r', 0: '\0' })[char] ?? char);

function readType({ base, declared, length, precision, scale, places, charset, collation }: ColumnRow): ColumnType {
  const traits = { charset: charset ?? undefined, collation: collation ?? undefined };
  const bits = base === 'bit' ? Number(precision) : integerBits[base];
  if (bits !== undefined) {
    const integer: ColumnType = { kind: 'integer', base, bounds: integerBounds(bits, /unsigned|^bit/.test(declared)) };
    return /^(tinyint|bit)\(1\)/.test(declared) ? { kind: 'boolean', base, asInteger: integer } : integer;
  }
  // A smaller number would be taken for a year of two digits.
  if (base === 'year') return { kind: 'integer', base, bounds: [1901n, 2155n] };
  if (base === 'enum' || base === 'set') {
    const choices = (declared.match(/'(?:[^']|'')*'/g) ?? []).map((item) => unescape(literalText(item) ?? ''));
    const element: ColumnType = { kind: 'enum', base: 'enum', choices, traits };
    return base === 'enum' ? element : { kind: 'array', base, element, traits };
  }
  const kind = kinds.find(([pattern]) => pattern.test(base))?.[1] ?? 'unknown';
  if (kind === 'decimal') return { kind, base, precision: Number(precision), scale: Number(scale) };
  if (places !== null) return { kind, base, secondPlaces: Number(places) };
  return { kind, base, traits, length: base.endsWith('char') ? Number(length) : undefined };
}

/** MariaDB reports a default as SQL; MySQL reports the value, and marks expressions in `extra`. */
function readDefault(row: ColumnRow, isMariaDb: boolean): Pick<Column, 'hasDefault' | 'defaultText' | 'defaultSql'> {
  if (row.default === null || (isMariaDb && row.default === 'NULL')) return { hasDefault: false };
  const bits = /^b'([01]+)'$/.exec(row.default)?.[1];
  if (bits) return { hasDefault: true, defaultText: BigInt(`0b${bits}`).toString() };
  if (!isMariaDb && !row.extra.includes('DEFAULT_GENERATED')) return { hasDefault: true, defaultText: row.default };
  const text = literalText(row.default);
  if (text !== undefined) return { hasDefault: true, defaultText: unescape(text) };
  return { hasDefault: true, defaultSql: row.default.includes('?') ? undefined : keyword(row.default) };
}

function readColumn(row: ColumnRow, isMariaDb: boolean, isJson: boolean): Column {
  const autoIncrement = row.extra.includes('auto_increment');
  return {
    name: row.name,
    type: isJson ? { kind: 'json', base: row.base } : readType(row),
    nullable: row.nullable === 'YES',
    ...(autoIncrement ? { hasDefault: true } : readDefault(row, isMariaDb)),
    autoIncrement,
    generated: /(VIRTUAL|STORED) GENERATED/.test(row.extra),
    selfUpdating: /on update/i.test(row.extra),
    comment: row.comment || undefined,
  };
}

export async function introspectMysql(query: CatalogQuery): Promise<Schema> {
  const byTable = async <Row extends { table: string }>(text: string) =>
    groupBy(await query<Row>(text), (row) => row.table);
  const isMariaDb = at(await query<{ version: string }>('select version() as version'), 0).version.includes('MariaDB');
  const tableRows = await query<TableRow>(queries.tables);
  const columnRows = await byTable<ColumnRow>(queries.columns);
  const keyRows = await byTable<IndexRow>(queries.keys);
  const referenceRows = await byTable<ReferenceRow>(queries.references);
  const ruleRows = await byTable<RuleRow>(queries.rules);
  const triggers = await byTable<{ table: string; beforeInsert: string | null }>(queries.triggers);
  const jsonChecks = isMariaDb ? await byTable<{ table: string; clause: string }>(queries.jsonChecks) : undefined;
  const deniedOf = await readDenials(query);

  const tables = tableRows.map(({ name, type, transactions, estimatedRows }): Table => {
    const byConstraint = <Row extends KeyRow>(rows: Map<string, Row[]>) => [
      ...groupBy(rows.get(name) ?? [], (row) => row.name),
    ];
    // A system-versioned table has this in every key, and the same value in it for all its present rows.
    const rowEnd = columnRows.get(name)?.find(({ formula }) => formula === 'ROW END')?.name;
    const columnsOf = (parts: KeyRow[]) =>
      parts.flatMap(({ column }) => (column === null || column === rowEnd ? [] : column));
    const isJson = (column: ColumnRow) =>
      jsonChecks?.get(name)?.some(({ clause }) => clause === `json_valid(\`${column.name.replaceAll('`', '``')}\`)`);
    const beforeInsert = (triggers.get(name) ?? []).map((row) => row.beforeInsert).join(';');
    const uniqueKeys = byConstraint(keyRows)
      .filter(([, parts]) => parts.every(({ column, repeats }) => column !== null && Number(repeats) === 0))
      .map(([key, parts]) => ({ name: key, columns: columnsOf(parts) }));
    const primaryKey = uniqueKeys.find((key) => key.name === 'PRIMARY')?.columns ?? [];
    return {
      id: name,
      name,
      isView: type === 'VIEW',
      columns: (columnRows.get(name) ?? []).map((row) => {
        const column = readColumn(row, isMariaDb, isJson(row) ?? false);
        return assignsColumn(beforeInsert, row.name) ? { ...column, hasDefault: true } : column;
      }),
      primaryKey,
      hasTriggerKey: isMariaDb && primaryKey.some((column) => assignsColumn(beforeInsert, column)),
      uniqueKeys,
      foreignKeys: byConstraint(referenceRows).map(([key, parts]) => {
        const rule = ruleRows.get(name)?.find((row) => row.name === key);
        return {
          name: key,
          columns: columnsOf(parts),
          table: at(parts, 0).target,
          references: parts.map(({ reference }) => reference),
          onDelete: referentialAction(rule?.onDelete ?? ''),
          onUpdate: referentialAction(rule?.onUpdate ?? ''),
        };
      }),
      indexed: columnsOf((keyRows.get(name) ?? []).filter(({ leads }) => Number(leads) === 1)),
      size: estimatedRows === null ? undefined : sizeOf(Number(estimatedRows)),
      hasTriggers: triggers.has(name),
      lacksTransactions: transactions === 'NO',
      denied: deniedOf(name),
    };
  });
  const unreadable = tables.filter(({ columns }) => columns.length === 0);
  return {
    tables: tables.filter((table) => !unreadable.includes(table)),
    warnings: unreadable.map(({ name }) => `${name} is left out: its columns cannot be read.`),
  };
}
