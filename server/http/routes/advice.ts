import type { ViewRoute } from '../route.ts';

export const adviceRoutes: ViewRoute[] = [];
