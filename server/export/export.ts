import type { Pagination } from '../../shared/description.ts';
import type { Item } from '../../shared/replies.ts';
import type { Input } from '../common/input.ts';
import type { Controller } from '../controller/controller.ts';
import type { Export } from '../controller/export-data.ts';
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
      const pages = pagesOf(model, plan, window ?? query.pagination);
      const first = await pages.next();
      async function* items(): AsyncIterable<Item> {
        for (let page = first; !page.done; page = await pages.next()) yield* page.value;
      }
      const kinds = [...plan.fields].flatMap(([key, field]) =>
        field.shape === 'column' ? [[key, wireKind(field.expression.type)] as const] : [],
      );
      return {
        columns: [...plan.values.keys(), ...plan.relations.map(({ name }) => name)],
        kinds: new Map(kinds),
        items: items(),
      };
    },
    format,
  );
}
