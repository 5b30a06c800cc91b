import type { ValueKind } from '../../../shared/values.ts';
import { groupBy } from '../../common/lists.ts';
import type { CatalogQuery } from '../dialect.ts';
import {
  assignsColumn,
  integerBounds,
  isMoment,
  literalText,
  sizeOf,
  type Column,
  type ColumnType,
  type ForeignKey,
  type ReferentialAction,
  type Schema,
  type Table,
  type Unseen,
  type WriteAction,
} from '../schema.ts';

interface TableRow {
  oid: number;
  schema: string;
  name: string;
  is_view: boolean;
  is_default: boolean;
  has_triggers: boolean;
  /** The bodies of the triggers that run before an insert. */
  before_insert: string | null;
  denied: WriteAction[];
  unseen: Unseen[];
  /** Negative until the table has been analysed. */
  estimated_rows: number;
  indexed: string[];
  search_indexed: string[];
}

interface TypeRow {
  oid: number;
  schema: string;
  name: string;
  /** For a domain: the type under it, its size, and its own rules. */
  base: number;
  modifier: number;
  not_null: boolean;
  has_default: boolean;
  element: number;
  labels: string[] | null;
}

interface ColumnRow {
  table: number;
  name: string;
  type: number;
  modifier: number;
  not_null: boolean;
  default: string | null;
  identity: string;
  generated: string;
  collation: string | null;
  comment: string | null;
}

interface KeyRow {
  table: number;
  name: string;
  is_primary: boolean;
  columns: string[];
}

interface ReferenceRow {
  table: number;
  name: string;
  target: number;
  columns: string[];
  references: string[];
  on_delete: string;
  on_update: string;
  is_guaranteed: boolean;
}

// A partition's rows are browsed through its parent.
const relations = `pg_class c join pg_namespace n on n.oid = c.relnamespace
  where c.relkind in ('r', 'p', 'v', 'm', 'f') and not c.relispartition
    and n.nspname !~ '^pg_' and n.nspname <> 'information_schema'
    and has_schema_privilege(n.oid, 'usage') and has_any_column_privilege(c.oid, 'select')`;

const namesOf = (table: string, numbers: string) => `array(
  select a.attname::text from unnest(${numbers}) with ordinality k(number, place)
  join pg_attribute a on a.attrelid = ${table} and a.attnum = k.number order by k.place)`;

const indexedColumns = (condition: string) => `array(
  select distinct a.attname::text from pg_index i join pg_attribute a on a.attrelid = i.indrelid
  where i.indrelid = c.oid and i.indisvalid and i.indpred is null and ${condition} order by 1)`;

const trigramClasses = `array(select oid from pg_opclass where opcname in ('gin_trgm_ops', 'gist_trgm_ops'))`;

/** The names of the conditions that hold. */
const holding = (conditions: Record<string, string>) =>
  `array_remove(array[${Object.entries(conditions)
    .map(([word, condition]) => `case when ${condition} then '${word}' end`)
    .join()}], null)`;

const denied = holding({
  insert: "not has_any_column_privilege(c.oid, 'insert')",
  update: "not has_any_column_privilege(c.oid, 'update')",
  delete: "not has_table_privilege(c.oid, 'delete')",
});

const unseen = holding({
  columns: `not has_table_privilege(c.oid, 'select') and exists (select from pg_attribute a where a.attrelid = c.oid
    and a.attnum > 0 and not a.attisdropped and not has_column_privilege(c.oid, a.attnum, 'select'))`,
  rows: 'c.relrowsecurity and row_security_active(c.oid)',
  heirs: "c.relkind = 'r' and c.oid in (select inhparent from pg_inherits)",
  dependants: `c.oid in (select coalesce(pg_partition_root(f.confrelid), f.confrelid)
    from pg_constraint f join pg_class d on d.oid = f.conrelid join pg_class p on p.oid = f.confrelid
    where f.contype = 'f' and f.conparentid = 0 and f.confdeltype in ('c', 'n', 'd')
      and (d.relispartition or p.relispartition or not has_table_privilege(d.oid, 'select')
        or not has_schema_privilege(d.relnamespace, 'usage')))`,
});

const queries = {
  tables: `select c.oid, n.nspname as schema, c.relname as name, c.relkind in ('v', 'm') as is_view,
      n.nspname = current_schema() as is_default, c.reltuples as estimated_rows,
      ${indexedColumns("i.indkey[0] = a.attnum and pg_index_column_has_property(i.indexrelid, 1, 'orderable')")} as indexed,
      ${indexedColumns(`a.attnum = any (i.indkey) and i.indclass::oid[] && ${trigramClasses}`)} as search_indexed,
      c.relkind <> 'v' and (c.relhasrules and c.relkind <> 'm'
        or c.oid in (select coalesce(pg_partition_root(tgrelid), tgrelid) from pg_trigger where not tgisinternal)) as has_triggers,
      (select string_agg(p.prosrc, ';') from pg_trigger t join pg_proc p on p.oid = t.tgfoid
        where t.tgrelid = c.oid and t.tgtype & 7 = 7 and t.tgenabled <> 'D') as before_insert,
      ${denied} as denied, ${unseen} as unseen
    from ${relations} order by n.nspname <> current_schema(), n.nspname, c.relname`,
  types: `select t.oid, n.nspname as schema, t.typname as name, t.typbasetype as base, t.typtypmod as modifier,
      t.typnotnull as not_null, t.typdefault is not null as has_default,
      case when t.typinput = 'array_in'::regproc and t.typdelim = ',' then t.typelem else 0::oid end as element,
      case when t.typtype = 'e' then
        array(select e.enumlabel::text from pg_enum e where e.enumtypid = t.oid order by e.enumsortorder) end as labels
    from pg_type t join pg_namespace n on n.oid = t.typnamespace`,
  // Given its table, pg_get_expr would wait for a lock on it. A default names no column, so it needs none.
  columns: `select a.attrelid as table, a.attname as name, a.atttypid as type, a.atttypmod as modifier,
      a.attnotnull as not_null, a.attidentity as identity,
      case when a.attgenerated = '' then pg_get_expr(d.adbin, 0) else '' end as default,
      a.attgenerated as generated, nullif(o.collname, 'default') as collation, s.description as comment
    from pg_attribute a
    left join pg_attrdef d on d.adrelid = a.attrelid and d.adnum = a.attnum
    left join pg_collation o on o.oid = a.attcollation
    left join pg_description s on s.objoid = a.attrelid and s.objsubid = a.attnum and s.classoid = 'pg_class'::regclass
    where a.attrelid in (select c.oid from ${relations}) and a.attnum > 0 and not a.attisdropped
      and has_column_privilege(a.attrelid, a.attnum, 'select')
    order by a.attnum`,
  keys: `select i.indrelid as table, x.relname as name, i.indisprimary as is_primary,
      ${namesOf('i.indrelid', '(i.indkey::int2[])[0:i.indnkeyatts - 1]')} as columns
    from pg_index i join pg_class x on x.oid = i.indexrelid
    where i.indisunique and i.indisvalid and i.indpred is null and i.indexprs is null
      and i.indrelid in (select c.oid from ${relations})
    order by x.relname`,
  references: `select f.conrelid as table, f.conname as name, f.confrelid as target,
      ${namesOf('f.conrelid', 'f.conkey')} as columns, ${namesOf('f.confrelid', 'f.confkey')} as references,
      f.confdeltype as on_delete, f.confupdtype as on_update,
      f.convalidated and not f.condeferrable
        and not exists (select from pg_class c where c.oid in (f.conrelid, f.confrelid) and (c.relrowsecurity or c.relhassubclass))
        and not exists (select from pg_trigger t where t.tgconstraint = f.oid and t.tgenabled not in ('O', 'A')) as is_guaranteed
    from pg_constraint f where f.contype = 'f' and f.conparentid = 0 order by f.conkey, f.conname`,
};

const kinds = new Map<string, ValueKind>([
  ...['text', 'varchar', 'bpchar', 'name', 'citext'].map((base) => [base, 'text'] as const),
  ...['int2', 'int4', 'int8'].map((base) => [base, 'integer'] as const),
  ...['float4', 'float8'].map((base) => [base, 'float'] as const),
  ...['json', 'jsonb'].map((base) => [base, 'json'] as const),
  ['numeric', 'decimal'],
  ['bool', 'boolean'],
  ['date', 'date'],
  ['time', 'time'],
  ['timestamp', 'datetime'],
  ['timestamptz', 'instant'],
  ['uuid', 'uuid'],
  ['bytea', 'binary'],
]);

const typable = /^(interval|money|inet|cidr|macaddr8?|timetz|(int[48]|num|ts|tstz|date)(multi)?range)$/;

const actions: Record<string, ReferentialAction> = { c: 'cascade', n: 'set null', d: 'set default' };

function readType(types: Map<number, TypeRow>, oid: number, modifier: number): ColumnType {
  const row = types.get(oid);
  if (!row) return { kind: 'unknown', base: 'text' };
  if (row.base !== 0) {
    const base = readType(types, row.base, row.modifier);
    return { ...base, traits: { ...base.traits, domain: true } };
  }
  const named = { base: row.name, traits: { schema: row.schema } };
  if (row.labels) return { ...named, kind: 'enum', choices: row.labels };
  if (row.element !== 0) {
    const element = readType(types, row.element, modifier);
    return element.kind === 'unknown' ? { ...named, kind: 'unknown' } : { ...named, kind: 'array', element };
  }
  const isBuiltIn = row.schema === 'pg_catalog' || row.name === 'citext';
  const kind = (isBuiltIn && kinds.get(row.name)) || 'unknown';
  if (isBuiltIn && typable.test(row.name)) return { ...named, kind, isTypable: true };
  if (kind === 'integer') return { ...named, kind, bounds: integerBounds(8 * Number(row.name.slice(3))) };
  if (kind === 'time' || isMoment({ ...named, kind }))
    return { ...named, kind, secondPlaces: modifier < 0 ? 6 : modifier };
  // The modifier is the declared size plus a four-byte header; a numeric packs a signed scale into it.
  const size = modifier - 4;
  if (size < 0) return { ...named, kind };
  if (kind === 'decimal') return { ...named, kind, precision: size >> 16, scale: ((size & 0x7ff) ^ 1024) - 1024 };
  return { ...named, kind, length: kind === 'text' ? size : undefined };
}

function readColumn(row: ColumnRow, types: Map<number, TypeRow>, beforeInsert: string): Column {
  const type = readType(types, row.type, row.modifier);
  const domain = types.get(row.type);
  const autoIncrement = row.identity !== '' || (row.default?.startsWith('nextval(') ?? false);
  return {
    name: row.name,
    type: row.collation ? { ...type, traits: { ...type.traits, collation: row.collation } } : type,
    nullable: !row.not_null && !domain?.not_null,
    hasDefault:
      autoIncrement || row.default !== null || (domain?.has_default ?? false) || assignsColumn(beforeInsert, row.name),
    defaultText: literalText(row.default?.replace(/::[^']*$/, '') ?? ''),
    autoIncrement,
    generated: row.generated !== '' || row.identity === 'a',
    comment: row.comment ?? undefined,
  };
}

export async function introspectPostgres(query: CatalogQuery): Promise<Schema> {
  const byTable = async <Row extends { table: number }>(text: string) =>
    groupBy(await query<Row>(text), (row) => row.table);
  const tableRows = await query<TableRow>(queries.tables);
  const types = new Map((await query<TypeRow>(queries.types)).map((row) => [row.oid, row]));
  const columnRows = await byTable<ColumnRow>(queries.columns);
  const keyRows = await byTable<KeyRow>(queries.keys);
  const referenceRows = await byTable<ReferenceRow>(queries.references);
  const ids = new Map(tableRows.map((row) => [row.oid, row.is_default ? row.name : `${row.schema}.${row.name}`]));

  const readForeignKey = (row: ReferenceRow): ForeignKey[] => {
    const table = ids.get(row.target);
    const [onDelete, onUpdate] = [actions[row.on_delete] ?? 'restrict', actions[row.on_update] ?? 'restrict'];
    const { name, columns, references, is_guaranteed: isGuaranteed } = row;
    return table ? [{ name, columns, table, references, onDelete, onUpdate, isGuaranteed }] : [];
  };
  const tables = tableRows.map((row): Table => {
    const keys = keyRows.get(row.oid) ?? [];
    return {
      id: ids.get(row.oid) ?? row.name,
      schema: row.schema,
      name: row.name,
      isView: row.is_view,
      columns: (columnRows.get(row.oid) ?? []).map((column) => readColumn(column, types, row.before_insert ?? '')),
      primaryKey: keys.find((key) => key.is_primary)?.columns ?? [],
      uniqueKeys: keys.map(({ name, columns }) => ({ name, columns })),
      foreignKeys: (referenceRows.get(row.oid) ?? []).flatMap(readForeignKey),
      indexed: row.indexed,
      searchIndexed: row.search_indexed,
      size: row.estimated_rows < 0 ? undefined : sizeOf(row.estimated_rows),
      hasTriggers: row.has_triggers,
      denied: row.denied,
      unseen: row.unseen,
    };
  });
  return { tables, warnings: [] };
}
