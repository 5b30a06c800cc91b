import type { ValueKind } from '../../../shared/values.ts';
import { messageOf } from '../../common/errors.ts';
import { at, groupBy } from '../../common/lists.ts';
import type { CatalogQuery } from '../dialect.ts';
import {
  integerBounds,
  literalText,
  referentialAction,
  type Column,
  type ColumnType,
  type ForeignKey,
  type Schema,
  type Table,
} from '../schema.ts';

interface TableRow {
  name: string;
  type: string;
  wr: bigint;
  triggers: bigint;
  /** Its CREATE TABLE, which alone tells of some clauses. */
  definition: string | null;
}

interface ColumnRow {
  table: string;
  name: string;
  type: string;
  notnull: bigint;
  dflt_value: string | null;
  pk: bigint;
  hidden: bigint;
}

interface KeyRow {
  table: string;
  index: string;
  column: string | null;
  unique: bigint;
  seqno: bigint;
}

interface ReferenceRow {
  table: string;
  id: bigint;
  target: string;
  from: string;
  to: string | null;
  on_delete: string;
  on_update: string;
}

const ownTables = `pragma_table_list t where t.schema = 'main' and t.name not like 'sqlite!_%' escape '!'`;
const plainTables = `(select t.name from ${ownTables} and t.type = 'table') t`;

// SQLite accepts any type name, so these follow what people and frameworks write. The first match wins.
const declaredKinds: [RegExp, ValueKind][] = [
  [/^bool/, 'boolean'],
  [/^(timestamptz|timestamp with time zone|datetimeoffset)/, 'instant'],
  [/^((small)?datetime|timestamp)/, 'datetime'],
  [/^date$/, 'date'],
  [/^time$/, 'time'],
  [/^json/, 'json'],
  [/(\b|big|small|tiny|medium)int(eger|\d)?\b|^year$/, 'integer'],
  [/char|clob|text|string|uuid|guid|uniqueidentifier/, 'text'],
  [/blob|binary|bytea/, 'binary'],
  [/real|floa|doub/, 'float'],
  [/^(dec|num|money)/, 'decimal'],
];

const integer: ColumnType = { kind: 'integer', base: 'integer', bounds: integerBounds(64) };

function readType(declared: string): ColumnType {
  const base = declared.toLowerCase().replace(/\s*\(.*/s, '');
  const [size, scale = 0] = (/\((.*)\)/.exec(declared)?.[1]?.match(/\d+/g) ?? []).map(Number);
  if (base === '' || base === 'any') return { kind: 'text', base, traits: { untyped: true } };
  const kind = declaredKinds.find(([pattern]) => pattern.test(base))?.[1] ?? 'unknown';
  if (kind === 'integer') return integer;
  if (kind === 'boolean') return { kind, base, asInteger: integer };
  if (kind === 'decimal' && size !== undefined) return { kind, base, precision: size, scale };
  return { kind, base, length: kind === 'text' ? size : undefined };
}

function readColumn(row: ColumnRow, isRowId: boolean): Column {
  const hasDefault = row.dflt_value !== null && row.dflt_value.toLowerCase() !== 'null';
  return {
    name: row.name,
    type: readType(row.type),
    nullable: row.notnull === 0n && row.pk === 0n,
    hasDefault: hasDefault || isRowId,
    defaultText: literalText(row.dflt_value ?? ''),
    autoIncrement: isRowId,
    generated: row.hidden > 1n,
  };
}

const quote = (name: string) => `"${name.replaceAll('"', '""')}"`;
// Written in hex, so that no character of a name can be taken for a placeholder.
const textLiteral = (text: string) => `cast(x'${Buffer.from(text).toString('hex')}' as text)`;

/** A view's computed columns have no declared type, so its first rows decide. */
async function sampleUntyped(table: Table, query: CatalogQuery): Promise<void> {
  const untyped = table.columns.filter(({ type }) => type.traits?.untyped);
  if (untyped.length === 0) return;
  const probes = untyped.map((column, index) => `typeof(${quote(column.name)}) as c${index}`);
  const rows = await query<Record<string, string>>(`select ${probes.join(', ')} from ${quote(table.name)} limit 50`);
  untyped.forEach((column, index) => {
    const found = new Set(rows.map((row) => row[`c${index}`]));
    if (found.has('text')) return;
    if (found.has('blob')) column.type = readType('blob');
    else if (found.has('real')) column.type = readType('real');
    else if (found.has('integer')) column.type = integer;
  });
}

/** An old quirk lets a primary key hold NULL. The key's own index makes this a quick look. */
async function findNullKeys(table: Table, rows: ColumnRow[], query: CatalogQuery): Promise<void> {
  const isLax = (name: string) => rows.some((row) => row.name === name && row.pk > 0n && row.notnull === 0n);
  // Only the first column can be sought in that index.
  const column = table.columns.find(({ name }) => name === table.primaryKey[0]);
  if (!column || column.autoIncrement || !isLax(column.name)) return;
  const found = await query(`select 1 from ${quote(table.name)} where ${quote(column.name)} is null limit 1`);
  column.nullable = found.length > 0;
}

/** By column in lower case: the collations that an application has registered for itself, and that we lack. */
function foreignCollations(definition: string): Map<string, string> {
  const clauses = definition
    .slice(definition.indexOf('(') + 1)
    .replace(/\([^()]*\)|'[^']*'/g, '')
    .split(',');
  return new Map(
    clauses.flatMap((clause) => {
      const [, quoted, bare, collation = 'binary'] =
        /^\s*(?:["`[]([^"`\]]+)|(\S+)).*\bcollate\s+["`[]?(\w+)/is.exec(clause) ?? [];
      return /^(binary|nocase|rtrim)$/i.test(collation) ? [] : [[(quoted ?? bare ?? '').toLowerCase(), collation]];
    }),
  );
}

function withCollation(column: Column, collations: Map<string, string>): Column {
  const collation = collations.get(column.name.toLowerCase());
  return collation ? { ...column, type: { ...column.type, traits: { ...column.type.traits, collation } } } : column;
}

function buildTable(row: TableRow, columnRows: ColumnRow[], keyRows: KeyRow[]): Table {
  const keyColumns = columnRows.filter(({ pk }) => pk > 0n).toSorted((one, other) => Number(one.pk - other.pk));
  const hasRowId = keyColumns.length === 1 && row.wr === 0n && at(keyColumns, 0).type.toLowerCase() === 'integer';
  const primaryKey = keyColumns.map(({ name }) => name);
  const collations = foreignCollations(row.definition ?? '');
  const indexes = [...groupBy(keyRows, ({ index }) => index).values()]
    .filter((parts) => parts.every(({ column, unique }) => column !== null && unique > 0n))
    .map((parts) => ({ columns: parts.flatMap(({ column }) => column ?? []) }));
  return {
    id: row.name,
    name: row.name,
    isView: row.type === 'view',
    columns: columnRows
      .filter(({ hidden }) => hidden !== 1n)
      .map((each) => withCollation(readColumn(each, hasRowId && each.pk > 0n), collations)),
    primaryKey,
    uniqueKeys: hasRowId ? [{ columns: primaryKey }, ...indexes] : indexes,
    foreignKeys: [],
    indexed: [
      ...(hasRowId ? primaryKey : []),
      ...keyRows.flatMap(({ column, seqno }) => (seqno === 0n ? (column ?? []) : [])),
    ],
    hasTriggers: row.triggers > 0n,
    lacksCollations: collations.size > 0,
    settlesConflicts: /\bon\s+conflict\b/i.test(row.definition ?? ''),
  };
}

/** Names in a REFERENCES clause may be in another letter case, left out, or simply wrong. */
function readForeignKey(parts: ReferenceRow[], table: Table, tables: Map<string, Table>): ForeignKey[] {
  const first = at(parts, 0);
  const target = tables.get(first.target.toLowerCase());
  if (!target) return [];
  const spelt = (owner: Table, name: string | undefined) =>
    owner.columns.find((column) => column.name.toLowerCase() === name?.toLowerCase())?.name ?? [];
  const columns = parts.flatMap(({ from }) => spelt(table, from));
  const references = parts.flatMap(({ to }, index) => spelt(target, to ?? target.primaryKey[index]));
  if (references.length !== parts.length) return [];
  const [onDelete, onUpdate] = [referentialAction(first.on_delete), referentialAction(first.on_update)];
  return [{ columns, table: target.id, references, onDelete, onUpdate }];
}

export async function introspectSqlite(query: CatalogQuery): Promise<Schema> {
  const byTable = async <Row extends { table: string }>(text: string) =>
    groupBy(await query<Row>(text), (row) => row.table);
  const tableRows = await query<TableRow>(`
    select t.name, t.type, t.wr, t.name collate nocase in (select tbl_name from sqlite_schema where type = 'trigger') as triggers,
      s.sql as definition
    from (select t.* from ${ownTables} and t.type <> 'shadow') t
    left join sqlite_schema s on s.type = 'table' and s.name = t.name order by t.name`);
  const columns = await byTable<ColumnRow>(
    `select t.name as "table", c.* from ${plainTables}, pragma_table_xinfo(t.name) c`,
  );
  const keys = await byTable<KeyRow>(`
    select t.name as "table", i.name as "index", c.name as "column", i."unique", c.seqno
    from ${plainTables}, pragma_index_list(t.name) i, pragma_index_info(i.name) c
    where not i.partial order by i.name, c.seqno`);
  const references = await byTable<ReferenceRow>(`
    select t.name as "table", k.id, k."table" as target, k."from", k."to", k.on_delete, k.on_update
    from ${plainTables}, pragma_foreign_key_list(t.name) k order by k.id desc, k.seq`);

  const schema: Schema = { tables: [], warnings: [] };
  for (const row of tableRows) {
    try {
      // Views and virtual tables are asked one by one, since a broken one fails the whole query.
      const columnRows =
        columns.get(row.name) ?? (await query<ColumnRow>(`select * from pragma_table_xinfo(${textLiteral(row.name)})`));
      const table = buildTable(row, columnRows, keys.get(row.name) ?? []);
      await sampleUntyped(table, query);
      await findNullKeys(table, columnRows, query);
      schema.tables.push(table);
    } catch (error) {
      schema.warnings.push(`${row.name} is left out: ${messageOf(error).split(' - ').at(-1)}.`);
    }
  }
  const byLowerName = new Map(schema.tables.map((table) => [table.name.toLowerCase(), table]));
  for (const table of schema.tables) {
    const constraints = groupBy(references.get(table.name) ?? [], ({ id }) => id).values();
    table.foreignKeys = [...constraints].flatMap((parts) => readForeignKey(parts, table, byLowerName));
  }
  return schema;
}
