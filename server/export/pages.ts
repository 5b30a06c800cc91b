import type { Pagination } from '../../shared/description.ts';
import { chunks } from '../common/lists.ts';
import { pageOfItems, type ExportPage } from '../controller/export-data.ts';
import { type Stored, ALWAYS, Sql } from '../database/sql.ts';
import type { DataModel } from '../model/data-model.ts';
import { hasSureKey } from '../orm/entity.ts';
import type { RowValues } from '../orm/field.ts';
import { presentRow } from '../orm/items.ts';
import { amongStored } from '../orm/keys.ts';
import { following, keyIn, keyPages, rowPages, type Span } from '../orm/paging/cursors.ts';
import type { Plan } from '../orm/plan.ts';
import { emptyQuery } from '../orm/query.ts';

const PAGE = 2000;
/** Where each query may have to sort every match, there should be few of them. */
const ROWS_PER_SORT = 10_000;

/** One way to read matches: those that follow each other, or those with certain keys. */
interface Source {
  along(span: Span, size: number): AsyncGenerator<ExportPage>;
  withKeys(keys: Stored[][]): AsyncGenerator<ExportPage>;
}

/** Through the model's own `getList`, with its events, relations and translations. */
function listSource(model: DataModel): Source {
  let wanted: Stored[][] | undefined;
  model.$narrow(
    emptyQuery({ conditions: [(gate) => (wanted ? amongStored(gate.dialect, keyIn(gate), wanted) : ALWAYS)] }),
  );
  const listOf = (pagination: Pagination) =>
    model.$narrow(emptyQuery({ pagination: { ...pagination, total: false } })).getList();
  return {
    async *along(span, size) {
      for await (const items of following(span, size, listOf)) yield pageOfItems(items);
    },
    async *withKeys(keys) {
      wanted = keys;
      yield pageOfItems((await listOf({ start: 0, limit: PAGE })).items);
    },
  };
}

/** Straight from the plan. Making an item of a row costs more than all the rest. */
function planSource(plan: Plan): Source {
  const pageOf = (found: RowValues[]): ExportPage => ({
    items: () => found.map((row) => presentRow(plan, row).item),
    rows(columns) {
      const readers = columns.flatMap((column) => plan.values.get(column) ?? []);
      if (readers.length < columns.length) return pageOfItems(this.items()).rows(columns);
      return found.map((row) => readers.map((read) => read(row)));
    },
  });
  async function* pagesAlong(conditions: Sql[], span: Span, size: number) {
    for await (const rows of rowPages({ ...plan, conditions }, span, size)) yield pageOf(rows);
  }
  return {
    along: (span, size) => pagesAlong(plan.conditions, span, size),
    withKeys: (keys) =>
      pagesAlong([...plan.conditions, amongStored(plan.gate.dialect, keyIn(plan.gate), keys)], {}, PAGE),
  };
}

/** The model's matches in order, a page at a time. `isHeard`: a site's code takes part in reading each. */
export async function* pagesOf(model: DataModel, plan: Plan, span: Span, isHeard: boolean): AsyncGenerator<ExportPage> {
  const { relations, query, folding, ordering, gate } = plan;
  const isPlain = !isHeard && relations.length + folding.length === 0 && !query.tree && !query.version;
  const source = isPlain ? planSource(plan) : listSource(model);
  const isKeyed = hasSureKey(model.$entity);
  if (!isKeyed || ordering.terms[0]?.expression.sql.fingerprint() === keyIn(gate)[0]?.sql.fingerprint())
    return yield* source.along(span, isKeyed || relations.length > 0 ? PAGE : ROWS_PER_SORT);
  // The keys alone are sorted, and then their rows are fetched.
  for await (const keys of keyPages(plan, span)) for (const some of chunks(keys, PAGE)) yield* source.withKeys(some);
}
