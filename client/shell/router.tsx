import {
  createBrowserRouter,
  redirect,
  redirectDocument,
  replace,
  type LoaderFunctionArgs,
  type RouteObject,
} from 'react-router';
import type { ScreenTask } from '../../shared/metadata.ts';
import type * as AdminScreens from '../admin/screens.ts';
import { signOut } from '../api/calls.ts';
import { hasStatus } from '../api/http.ts';
import { queryClient, sessionQuery, signInOptionsQuery, siteQuery, viewMetaQuery } from '../api/queries.ts';
import { keptState } from '../browse/lastGrid.ts';
import BrowseScreen from '../screens/BrowseScreen.tsx';
import { basePath, pathAfterSignIn, signInPath, viewPath } from '../app/paths.ts';
import { watchLeaving } from './leaving.ts';
import { NotFoundScreen, RouteError, StartingScreen } from './RouteStates.tsx';
import { Shell } from './Shell.tsx';
import { SignInScreen } from './SignInScreen.tsx';
import { addressOf, PageRoute, ViewRoute } from './ViewRoute.tsx';

/** Only the front end admits guests. */
async function requireSession(request: Request): Promise<void> {
  if (await queryClient.ensureQueryData(sessionQuery)) return;
  const { guests } = await queryClient.ensureQueryData(signInOptionsQuery);
  if (!guests) throw redirect(signInPath(new URL(request.url)));
}

async function loadSite({ request }: LoaderFunctionArgs) {
  await requireSession(request);
  await queryClient.ensureQueryData(siteQuery);
  return null;
}

async function skipIfSignedIn({ request }: LoaderFunctionArgs) {
  const session = await queryClient.ensureQueryData(sessionQuery);
  if (session) return redirect(pathAfterSignIn(new URL(request.url).searchParams));
  await queryClient.prefetchQuery(signInOptionsQuery);
  return null;
}

/** The screen's metadata arrives before the old screen leaves, so nothing flashes in between. */
function loadView(task: ScreenTask): Pick<RouteObject, 'loader' | 'shouldRevalidate'> {
  return {
    loader: async ({ request, params }) => {
      await requireSession(request);
      const address = addressOf(params);
      const { name, grid } = await queryClient.ensureQueryData(viewMetaQuery(address, task)).catch((error: unknown) => {
        throw hasStatus(error, 401) ? redirect(signInPath(new URL(request.url))) : error;
      });
      // A plain link to a grid opens it as the user left it, or else with its standard filters.
      const kept =
        task === 'browse' &&
        new URL(request.url).search === '' &&
        (keptState({ ...address, view: name }) || grid?.opensWith);
      return kept ? replace(`${viewPath(address)}?${kept}`) : null;
    },
    shouldRevalidate: ({ currentUrl, nextUrl }) => currentUrl.pathname !== nextUrl.pathname,
  };
}

function recordRoute(path: string, task: 'read' | 'add' | 'edit'): RouteObject {
  return {
    path,
    ...loadView(task),
    lazy: async () => {
      const screen = await (task === 'read'
        ? import('../screens/ReadScreen.tsx')
        : import('../screens/EditScreen.tsx'));
      return { element: <ViewRoute task={task} screen={screen.default} /> };
    },
  };
}

function adminRoute(path: string, screen: keyof typeof AdminScreens): RouteObject {
  return { path: `admin/${path}`, lazy: { Component: async () => (await import('../admin/screens.ts'))[screen] } };
}

const screens: RouteObject[] = [
  { index: true, lazy: { Component: async () => (await import('../home/HomeScreen.tsx')).HomeScreen } },
  { path: 'pages/:name', element: <PageRoute /> },
  {
    path: 'dashboards/:name',
    lazy: { Component: async () => (await import('../home/DashboardScreen.tsx')).DashboardScreen },
  },
  { path: 'admin/access', lazy: { Component: async () => (await import('../design/screens.ts')).AccessScreen } },
  { path: 'admin/design', lazy: { Component: async () => (await import('../design/screens.ts')).DesignHistoryScreen } },
  { path: 'admin/media', lazy: { Component: async () => (await import('../media/MediaScreen.tsx')).MediaScreen } },
  { path: ':component/:view', ...loadView('browse'), element: <ViewRoute task="browse" screen={BrowseScreen} /> },
  recordRoute(':component/:view/read', 'read'),
  recordRoute(':component/:view/new', 'add'),
  recordRoute(':component/:view/edit', 'edit'),
  { path: 'changes', lazy: { Component: async () => (await import('../history/ChangesScreen.tsx')).ChangesScreen } },
  { path: 'account', lazy: { Component: async () => (await import('../account/AccountScreen.tsx')).AccountScreen } },
  {
    path: 'options/:component',
    lazy: { Component: async () => (await import('../edit/OptionsScreen.tsx')).OptionsScreen },
  },
  adminRoute('components', 'ComponentsScreen'),
  adminRoute('users', 'UsersScreen'),
  adminRoute('groups', 'GroupsScreen'),
  adminRoute('levels', 'LevelsScreen'),
  adminRoute('permissions', 'PermissionsScreen'),
  adminRoute('why', 'WhyScreen'),
  adminRoute('log', 'LogScreen'),
  { path: '*', element: <NotFoundScreen /> },
];

export const router = createBrowserRouter(
  [
    {
      errorElement: <RouteError />,
      hydrateFallbackElement: <StartingScreen />,
      children: [
        { path: 'sign-in', loader: skipIfSignedIn, element: <SignInScreen /> },
        {
          // A route, so that the warning about unsaved work comes first. Loading a new page forgets all that was cached.
          path: 'sign-out',
          loader: () => redirect('/'),
          action: () => signOut().then(() => redirectDocument('/')),
          element: null,
        },
        {
          loader: loadSite,
          shouldRevalidate: () => false,
          element: <Shell />,
          children: [{ errorElement: <RouteError />, children: screens }],
        },
      ],
    },
  ],
  { basename: basePath || '/' },
);

watchLeaving(router);
