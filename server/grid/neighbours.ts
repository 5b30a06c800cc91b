import type { NeighboursReply } from '../../shared/replies.ts';
import { Input } from '../common/input.ts';
import type { Controller } from '../controller/controller.ts';
import { assertMayBrowse, notFound, overMatches, queryIn } from '../controller/reading.ts';
import { idCondition } from '../orm/directives/id.ts';
import { readNeighbours } from '../orm/neighbours.ts';

export async function neighboursOf(controller: Controller, id: string, description: Input): Promise<NeighboursReply> {
  assertMayBrowse(controller);
  const reply = await overMatches(controller, queryIn(controller, description), (plan) =>
    readNeighbours(plan, idCondition(plan.gate, new Input(id, 'id'))),
  );
  if (reply) return reply;
  throw notFound(controller, id);
}
