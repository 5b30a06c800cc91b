import { UnauthorizedError } from '../../access/sign-in.ts';
import { BackdeskError } from '../../common/errors.ts';
import { dashboardsFor } from '../../container/dashboards.ts';
import { siteMeta } from '../../container/navigation.ts';
import { searchSite } from '../../container/quick-reads.ts';
import { sql } from '../../database/sql.ts';
import { favouritesAmong } from '../../grid/favourites.ts';
import { savedViewsIn } from '../../grid/saved-views.ts';
import type { Site } from '../../site/site.ts';
import { SystemDatabase } from '../../system/system-database.ts';
import { undo } from '../../undo/undo.ts';
import { recentChanges } from '../../versions/changes.ts';
import { askToCancel } from '../progress.ts';
import { pageOf, type Call, type Route } from '../route.ts';

function userIdOf({ identity: { actor } }: Call): number {
  if (actor.user) return actor.user.id;
  throw new UnauthorizedError();
}

const PROBE_SECONDS = 5;
const probes = new WeakMap<SystemDatabase, { until: string; outcome: Promise<void> }>();

/** Anybody may ask, so one write answers for a while. */
function probeSystem({ system }: Site): Promise<void> {
  const last = probes.get(system);
  if (last && system.time() < last.until) return last.outcome;
  const outcome = system.assertWritable();
  probes.set(system, { until: system.time(PROBE_SECONDS), outcome });
  return outcome;
}

const RESULTS_PER_VIEW = 4;

function browsableViews({ area, scope }: Call) {
  const views = [...area.components.values()].flatMap((component) => component.views.values());
  return views.filter((view) => view.served && view.model.entity && scope.guard.allows(view, 'browse'));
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
      await probeSystem(site).catch((cause: unknown) => {
        throw Object.assign(new BackdeskError(503, 'system_unwritable', 'The system database cannot be written.'), {
          cause,
        });
      });
      return { status: 'ok' };
    },
  },
  { method: 'get', path: '/api/meta', rule: 'user', handle: ({ scope }) => siteMeta(scope) },
  {
    method: 'get',
    path: '/api/dashboards',
    rule: 'user',
    handle: ({ scope }) => ({ dashboards: dashboardsFor(scope) }),
  },
  {
    method: 'get',
    path: '/api/pinned',
    rule: 'user',
    async handle(call) {
      const [{ scope }, browsable] = [call, browsableViews(call)];
      const saved = await savedViewsIn(browsable.map((view) => scope.container(view.component).controller(view)));
      return { views: saved.filter(({ pinned }) => pinned) };
    },
  },
  {
    method: 'get',
    path: '/api/favourites',
    rule: 'user',
    handle: (call) => favouritesAmong(call.site.system, call.identity.actor.user?.id, browsableViews(call)),
  },
  {
    method: 'get',
    path: '/api/search',
    rule: 'user',
    handle: (call) =>
      searchSite(call.scope, call.parameter('q'), call.parameter('first').optionalText(), RESULTS_PER_VIEW),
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
  {
    method: 'post',
    path: '/api/changes/:change/cancel',
    rule: 'user',
    async handle(call) {
      userIdOf(call);
      await askToCancel(call.site.system, call.identity.actor, call.part('change'));
    },
  },
];
