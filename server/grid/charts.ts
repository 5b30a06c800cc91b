import type { SummaryReply } from '../../shared/replies.ts';
import { Input } from '../common/input.ts';
import type { Controller } from '../controller/controller.ts';
import { assertMayBrowse, overMatches, queryIn } from '../controller/reading.ts';
import { zoneOf } from '../orm/filters/comparisons.ts';
import type { Plan } from '../orm/plan.ts';
import { summariseTime } from '../orm/summary-by-time.ts';
import { summariseValues } from '../orm/summary.ts';

export function chartOf(controller: Controller, request: Input): Promise<SummaryReply> {
  assertMayBrowse(controller);
  request.allowing(['query', 'by', 'unit', 'timezone', 'measure', 'only']);
  const [by, unit, measure] = [request.at('by'), request.at('unit'), request.at('measure')];
  const { aggregates } = queryIn(controller, request.holding({ aggregate: measure.value }));
  if (aggregates.length > 1) throw measure.problem('Give one measure.');
  return overMatches(controller, { ...queryIn(controller, request.at('query')), aggregates }, (whole) => {
    const isAsked = (each: Plan['aggregates'][number]) =>
      aggregates.some(({ path, name }) => path === each.path && name === each.name);
    const plan = { ...whole, aggregates: whole.aggregates.filter(isAsked) };
    return unit.blank
      ? summariseValues(plan, by, request.at('only'))
      : summariseTime(plan, by, unit, zoneOf(plan.gate, request));
  });
}
