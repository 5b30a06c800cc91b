import { UnauthorizedError } from '../../access/sign-in.ts';
import { BackdeskError } from '../../common/errors.ts';
import { siteMeta } from '../../container/navigation.ts';
import { sql } from '../../database/sql.ts';
import { savedViewsIn } from '../../grid/saved-views.ts';
import { undo } from '../../undo/undo.ts';
import { recentChanges } from '../../versions/changes.ts';
import { pageOf, type Call, type Route } from '../route.ts';

function userIdOf({ identity: { actor } }: Call): number {
  if (actor.user) return actor.user.id;
  throw new UnauthorizedError();
}

export const siteRoutes: Route[] = [
  {
    method: 'get',
    path: '/healthz',
    rule: 'public',
    async handle({ site }) {
      await site.database.execute(sql`select 1`).catch((cause: unknown) => {
        throw Object.assign(new BackdeskError(503, 'database_away', 'The database is not answering.'), { cause });
      });
      return { status: 'ok' };
    },
  },
  { method: 'get', path: '/api/meta', rule: 'user', handle: ({ scope }) => siteMeta(scope) },
  {
    method: 'get',
    path: '/api/pinned',
    rule: 'user',
    async handle({ area, scope }) {
      const views = [...area.components.values()].flatMap((component) => component.views.values());
      const browsable = views.filter((view) => view.served && view.model.entity && scope.guard.allows(view, 'browse'));
      const saved = await savedViewsIn(browsable.map((view) => scope.container(view.component).controller(view)));
      return { views: saved.filter(({ pinned }) => pinned) };
    },
  },
  {
    method: 'get',
    path: '/api/changes',
    rule: 'user',
    handle: (call) =>
      recentChanges(
        call.site.journal,
        call.identity.actor.permissions.isSuperUser ? undefined : userIdOf(call),
        ...pageOf(call),
      ),
  },
  {
    method: 'post',
    path: '/api/changes/:change/undo',
    rule: 'user',
    handle: (call) => undo((component) => call.scope.container(component), call.site.journal, call.part('change')),
  },
];
