import { examine } from '../../doctor/examine.ts';
import { needsOfGrid } from '../../doctor/views.ts';
import { ForbiddenError } from '../../common/errors.ts';
import type { ViewRoute } from '../route.ts';

export const adviceRoutes: ViewRoute[] = [
  {
    method: 'post',
    path: '/advice',
    changesNothing: true,
    async handle(controller, { identity, site, body }) {
      if (!identity.actor.permissions.isSuperUser)
        throw new ForbiddenError('Only a super user is given advice on indexes.');
      return { advice: await examine(site.database, await needsOfGrid(controller, body)) };
    },
  },
];
