import type { Route } from '../route.ts';
import { accountRoutes } from './account.ts';
import { componentRoutes } from './components.ts';
import { designRoutes } from './design.ts';
import { permissionRoutes } from './permissions.ts';
import { sessionRoutes } from './session.ts';
import { siteRoutes } from './site.ts';
import { userRoutes } from './users.ts';
import { viewRoutes } from './views.ts';
import { openApiRoutes } from './openapi.ts';
import { mediaRoutes } from './media.ts';
import { pageRoutes } from './page.ts';

/** Every route there is. Those of views come last, since their paths begin with any name. */
export const routes: Route[] = [
  ...sessionRoutes,
  ...accountRoutes,
  ...userRoutes,
  ...permissionRoutes,
  ...designRoutes,
  ...siteRoutes,
  ...openApiRoutes,
  ...pageRoutes,
  ...mediaRoutes,
  ...componentRoutes,
  ...viewRoutes,
];
