import { MANAGE_USERS } from '../access/administration.ts';
import { maySetRules } from '../access/rules.ts';
import { UnauthorizedError } from '../access/sign-in.ts';
import type { Area } from '../component/component.ts';
import type { Site } from '../site/site.ts';
import { ForbiddenError, type BackdeskError } from '../common/errors.ts';
import type { Identity } from './identity.ts';
import type { Route, RouteRule } from './route.ts';

const checks: Record<Exclude<RouteRule, 'public'>, (identity: Identity, area: Area) => boolean> = {
  user: () => true,
  view: () => true,
  account: ({ session, previewer }) => session !== undefined && previewer === undefined,
  users: ({ actor }, { side }) => side === 'backend' && actor.permissions.allows(MANAGE_USERS, {}),
  permissions: ({ actor }, { side, components }) =>
    side === 'backend' && [...components.keys()].some((component) => maySetRules(actor, { component })),
  superUser: ({ actor }, { side }) => side === 'backend' && actor.permissions.isSuperUser,
};

/** Why somebody may not reach a route at all, if they may not. */
export function refusalFor(site: Site, area: Area, route: Route, identity: Identity): BackdeskError | undefined {
  const { rule, method, changesNothing, personal } = route;
  const { actor } = identity;
  if (rule === 'public') return undefined;
  const isOpenToGuests = area.side === 'frontend' && (rule === 'user' || rule === 'view');
  if (!actor.user && !isOpenToGuests) return new UnauthorizedError();
  if (!checks[rule](identity, area)) return new ForbiddenError('You may not do this.');
  const readOnly =
    actor.readOnly ??
    (site.settings.readOnly && rule !== 'account' && !personal ? 'This site is read-only.' : undefined);
  return readOnly && method !== 'get' && !changesNothing ? new ForbiddenError(readOnly, 'read_only') : undefined;
}
