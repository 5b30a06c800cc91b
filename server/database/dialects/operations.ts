// How the databases differ in writing rows, and in what a running server asks about its schema and its replica.
import type { Dialect, DriverError } from '../dialect.ts';
import type { Table } from '../schema.ts';
import { sql, type Sql, numberLiteral, joinSql } from '../sql.ts';

/** Each statement yields one value. */
export interface Replication {
  /** On the primary: how far it has written. Empty where it keeps no such count. */
  position: Sql;
  /** On the replica: 1 once it has applied that much. */
  hasReached(position: string): Sql;
}

export interface Operations {
  /** Ends an INSERT that gives no values. */
  defaultRow: Sql;
  /** The number that the last INSERT drew for a column, where that gave no row back. */
  lastNumber?(table: Table, column: string): Sql;
  /** The same for an INSERT of several rows: true of those. Their numbers are drawn together, so they follow each other. */
  numbersDrawn?: (column: Sql, count: number) => Sql;
  /** Outputs that are all text, as one JSON list. Some drivers take longer over a value than JSON.parse does. */
  packRow?: (outputs: Sql[]) => Sql;
  /** Opens a change, so that it gives up on a row that another program holds. */
  limitLockWait?: Sql;
  /** The time with no zone that a column's default would store. */
  wallClock: Sql;
  /** Quick to ask, and different once a table or column has been added, dropped or retyped. */
  schemaStamp: Sql;
  /** The statement named a table or a column that is not there. */
  isUnknownName(error: DriverError): boolean;
  /** The ways in which this family of servers may tell it; a server knows one. */
  replication: Replication[];
}

export const operations: Record<Dialect['name'], Operations> = {
  postgres: {
    lastNumber: ({ schema = '', name }, column) =>
      sql`currval(pg_get_serial_sequence(format('%I.%I', ${schema}::text, ${name}::text), ${column}::text))`,
    packRow: (outputs) =>
      sql`array_to_json(array[${joinSql(outputs.map((output) => sql`${output} collate "C"`))}])::text`,
    limitLockWait: sql`set local lock_timeout = '5s'`,
    wallClock: sql`select localtimestamp::text`,
    defaultRow: sql`default values`,
    schemaStamp: sql`select sum(hashtext(concat_ws(' ', relnamespace, relname, attname, atttypid, atttypmod, attnotnull,
        relrowsecurity, relhassubclass)))
      + (select coalesce(sum(hashtext(concat_ws(' ', f.oid, convalidated, condeferrable, tgenabled))), 0)
        from pg_constraint f join pg_trigger on tgconstraint = f.oid where contype = 'f')
      + (select sum(indexrelid::bigint) from pg_index join pg_class on pg_class.oid = indexrelid
        where indisvalid and relpersistence <> 't')
      from pg_attribute join pg_class on pg_class.oid = attrelid
      where attnum > 0 and not attisdropped and relkind in ('r', 'p', 'v', 'm', 'f') and relpersistence <> 't'`,
    isUnknownName: ({ code }) => code === '42703' || code === '42P01',
    replication: [
      {
        // Inserted rather than flushed, since a commit need not wait for the flush.
        position: sql`select pg_current_wal_insert_lsn()::text`,
        hasReached: (position) => sql`select (pg_last_wal_replay_lsn() >= ${position}::pg_lsn)::int`,
      },
    ],
  },
  mysql: {
    lastNumber: () => sql`last_insert_id()`,
    numbersDrawn: (column, count) =>
      sql`${column} between last_insert_id() and last_insert_id() + ${numberLiteral(count - 1)} * @@auto_increment_increment`,
    limitLockWait: sql`set innodb_lock_wait_timeout = 5`,
    wallClock: sql`select cast(now(6) as char)`,
    defaultRow: sql`() values ()`,
    schemaStamp: sql`select sum(crc32(concat_ws(' ', table_name, column_name, column_type, is_nullable)))
      + (select count(*) from information_schema.statistics where table_schema = database())
      from information_schema.columns where table_schema = database()`,
    isUnknownName: ({ errno }) => errno === 1054 || errno === 1146,
    replication: [
      {
        position: sql`select if(@@log_bin, coalesce(nullif(@@gtid_binlog_pos, ''), '0-0-0'), '')`,
        hasReached: (position) => sql`select master_gtid_wait(${position}, 0) = 0`,
      },
      {
        position: sql`select if(@@gtid_mode = 'ON', @@global.gtid_executed, '')`,
        hasReached: (position) => sql`select gtid_subset(${position}, @@global.gtid_executed)`,
      },
    ],
  },
  sqlite: {
    wallClock: sql`select current_timestamp`,
    defaultRow: sql`default values`,
    schemaStamp: sql`pragma schema_version`,
    isUnknownName: ({ sqlMessage = '' }) => /^no such (column|table)| has no column named /.test(sqlMessage),
    replication: [],
  },
};
