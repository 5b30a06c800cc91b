import type { PlannerSupport } from '../dialect.ts';
import { sql } from '../sql.ts';

const createIndex = (index: string, table: string, column: string) => `CREATE INDEX ${index} ON ${table} (${column});`;

export const postgresPlanner: PlannerSupport = {
  finishesOrders: true,
  startsAtLinks: true,
  // The mere mention of a function that workers may not run is enough; it is folded away before anything runs.
  withoutWorkers: sql`(true or lastval() is null)`,
  explain: sql`explain (format json)`,
  findings(rows) {
    const plan = JSON.stringify(rows);
    return { readsAllRows: plan.includes('"Node Type":"Seq Scan"'), sorts: plan.includes('"Node Type":"Sort"') };
  },
  createIndex: (index, table, column) => `CREATE INDEX CONCURRENTLY ${index} ON ${table} (${column});`,
  createSearchIndex(index, table, column, { base, traits }) {
    // It must be the very expression that `asText` gives.
    const isAsItIs = (base === 'text' || base === 'varchar') && !traits?.collation;
    const text = isAsItIs ? column : `(${column}::text) COLLATE "default"`;
    return {
      needs: 'CREATE EXTENSION IF NOT EXISTS pg_trgm;',
      statement: `CREATE INDEX CONCURRENTLY ${index} ON ${table} USING gin (${text} gin_trgm_ops);`,
    };
  },
};

export const mysqlPlanner: PlannerSupport = {
  finishesOrders: false,
  startsAtLinks: true,
  explain: sql`explain`,
  findings: (rows) => ({
    readsAllRows: rows.some(({ type }) => type === 'ALL' || type === 'index'),
    sorts: rows.some(({ Extra }) => String(Extra).includes('filesort')),
  }),
  createIndex,
};

export const sqlitePlanner: PlannerSupport = {
  finishesOrders: true,
  startsAtLinks: false,
  explain: sql`explain query plan`,
  findings: (rows) => ({
    readsAllRows: rows.some(({ detail }) => String(detail).startsWith('SCAN ')),
    sorts: rows.some(({ detail }) => detail === 'USE TEMP B-TREE FOR ORDER BY'),
  }),
  createIndex,
};
