import type { ListReply } from '../../shared/replies.ts';
import { readAggregates, rowCount } from './directives/aggregate.ts';
import { readGroups } from './directives/groups.ts';
import { readPage } from './directives/pagination.ts';
import { attachRelations } from './directives/relation.ts';
import { attachTreePlaces } from './directives/tree.ts';
import { presentRow, type Found } from './items.ts';
import { fetchFigures, withFewMatches, withTotalInRows } from './paging/counting.ts';
import { withFewLinks } from './paging/links.ts';
import type { Plan } from './plan.ts';

/** The total and the aggregates over all matches, in one query. */
export async function readFigures(plan: Plan) {
  const { gate, aggregates } = plan;
  if (plan.knownTotal !== undefined && aggregates.length === 0) return { total: plan.knownTotal, aggregates: {} };
  const count = rowCount(gate.dialect);
  const select = [count, ...aggregates.map(({ expression }) => expression)];
  const row = await fetchFigures(plan, select);
  return { total: Number(row(count)), aggregates: readAggregates(gate.dialect, aggregates, row) };
}

/** The rows of a plan with their relations, and no figures. */
export async function readRows(plan: Plan): Promise<Found[]> {
  const { rows } = await readPage(plan, async () => (await readFigures(plan)).total);
  const found = rows.map((row) => presentRow(plan, row));
  await Promise.all([attachRelations(plan, found), attachTreePlaces(plan, found)]);
  return found;
}

function figuresOnce(plan: Plan) {
  let counting: ReturnType<typeof readFigures> | undefined;
  return () => (counting ??= readFigures(plan));
}

/** The page, the figures of all matches, and those of the rows that are paged, which folding makes fewer. */
async function readPageAndFigures(plan: Plan, wantsTotal: boolean) {
  const isFolded = plan.folding.length > 0;
  const paged = isFolded
    ? { ...plan, conditions: [...plan.conditions, ...plan.folding], aggregates: [], knownTotal: undefined }
    : plan;
  const count = figuresOnce(plan);
  const countPaged = isFolded ? figuresOnce(paged) : count;
  const total = async () => (await countPaged()).total;
  const inRows = wantsTotal ? withTotalInRows(plan) : undefined;
  if (inRows) {
    const page = await readPage(inRows.plan, total);
    const [row] = page.rows;
    const figures = row ? { total: Number(row(inRows.total)), aggregates: {} } : await count();
    return [page, figures, figures] as const;
  }
  return Promise.all([
    readPage(paged, total, wantsTotal),
    wantsTotal || plan.aggregates.length > 0 ? count() : undefined,
    wantsTotal ? countPaged() : undefined,
  ]);
}

export async function readList(asked: Plan): Promise<{ reply: ListReply; found: Found[] }> {
  const wantsTotal = asked.query.pagination.total !== false;
  const plan = await withFewMatches(await withFewLinks(asked), wantsTotal);
  const hasAggregates = plan.aggregates.length > 0;
  const isFolded = plan.folding.length > 0;
  const [page, figures, pagedFigures] = await readPageAndFigures(plan, wantsTotal);
  const found = page.rows.map((row) => presentRow(plan, row));
  const [groups] = await Promise.all([
    wantsTotal && plan.ordering.groups.size > 0 ? readGroups(plan, page.rows) : undefined,
    attachRelations(plan, found),
    attachTreePlaces(plan, found),
  ]);
  const total = wantsTotal && figures ? figures.total : null;
  const endsList = page.next === undefined && found.length > 0 && pagedFigures !== undefined;
  const reply = {
    items: found.map(({ item }) => item),
    total,
    start: page.start ?? (endsList ? pagedFigures.total - found.length : null),
    limit: plan.window.limit ?? null,
    ...(groups && { groups }),
    ...(hasAggregates && { aggregates: figures?.aggregates }),
    ...(isFolded && figures && pagedFigures && { folded: figures.total - pagedFigures.total }),
    ...(page.next && { next: page.next }),
    ...(page.previous && { previous: page.previous }),
  };
  return { reply, found };
}
