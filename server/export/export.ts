import type { Pagination } from '../../shared/description.ts';
import type { Input } from '../common/input.ts';
import type { Controller } from '../controller/controller.ts';
import { type Export, PagedItems } from '../controller/export-data.ts';
import { isEachPageHeard } from '../controller/listeners.ts';
import { modelFor, queryIn } from '../controller/reading.ts';
import { wireKind } from '../database/schema.ts';
import { pagesOf } from './pages.ts';

/** Every match of a description, a page at a time. It is checked before the first row is asked for. */
export async function exportOf(
  controller: Controller,
  description: Input,
  format: string,
  window?: Pagination,
): Promise<Export> {
  controller.container.guard.assert(controller.view, 'browse');
  const query = queryIn(controller, description);
  const model = modelFor(controller, { ...query, pagination: {}, aggregates: [] });
  return controller.execute(
    'browse',
    model,
    async () => {
      const plan = await model.$plan('list');
      const pages = pagesOf(model, plan, window ?? query.pagination, isEachPageHeard(controller, model));
      const first = await pages.next();
      async function* all() {
        if (!first.done) yield first.value;
        yield* pages;
      }
      const kinds = [...plan.fields].flatMap(([key, field]) =>
        field.shape === 'column' ? [[key, wireKind(field.expression.type)] as const] : [],
      );
      return {
        columns: [...plan.values.keys(), ...plan.relations.map(({ name }) => name)],
        kinds: new Map(kinds),
        items: new PagedItems(all()),
      };
    },
    format,
  );
}
