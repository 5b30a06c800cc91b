import {
  IconEye,
  IconFileText,
  IconHelpCircle,
  IconHistory,
  IconHome,
  IconLayoutDashboard,
  IconListDetails,
  IconLockAccess,
  IconPhoto,
  IconPuzzle,
  IconSettings,
  IconShieldLock,
  IconTable,
  IconUser,
  IconUsersGroup,
  type Icon,
} from '@tabler/icons-react';
import type { SiteMeta, ViewAddress } from '../../shared/metadata.ts';
import type { SessionUser } from '../../shared/replies.ts';
import { optionsPath, viewPath, dashboardPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import { pages } from '../registries/registries.ts';

export interface Destination {
  to: string;
  title: string;
  icon: Icon;
  /** For a view: its address, and the folder that holds it. */
  address?: ViewAddress;
  folder?: string;
  isTucked?: boolean;
  /** In place of `icon`, once it has been fetched. */
  iconName?: string;
}

function pagesOf(component: string | undefined): Destination[] {
  return pages
    .all()
    .flatMap(([name, page]) =>
      page.component === component
        ? [{ to: `/pages/${encodeURIComponent(name)}`, title: page.title, icon: IconFileText }]
        : [],
    );
}

/** Every screen that this user can go to, in the sections of the navigation. The first has no title. */
export function destinationsOf(
  { components, admin, dashboards = [], mayDesign = false }: SiteMeta,
  user: SessionUser | undefined,
): { title?: string; links: Destination[]; folders?: string[]; isAdministration?: boolean }[] {
  const when = (isOpen: boolean, to: string, title: string, icon: Icon) => (isOpen ? [{ to, title, icon }] : []);
  const sections = [
    {
      links: [
        ...when(true, '/', t('Home'), IconHome),
        ...dashboards.flatMap(({ name, isHome }) => when(!isHome, dashboardPath(name), name, IconLayoutDashboard)),
        ...when(user !== undefined, '/changes', t('Changes'), IconHistory),
        ...pagesOf(undefined),
      ],
    },
    ...components.map(({ name: component, title, views, places = {}, folders, hasOptions }) => ({
      title,
      folders,
      links: [
        ...views.map(({ name: view, title: own }) => {
          const { folder, isTucked, icon: iconName } = (Object.hasOwn(places, view) && places[view]) || {};
          return {
            to: viewPath({ component, view }),
            title: own,
            icon: IconTable,
            address: { component, view },
            folder,
            isTucked,
            iconName,
          };
        }),
        ...pagesOf(component),
        ...when(hasOptions, optionsPath(component), t('Options'), IconSettings),
      ],
    })),
    {
      title: t('Administration'),
      isAdministration: true,
      links: [
        ...when(admin.users, '/admin/users', t('Users'), IconUser),
        ...when(admin.users, '/admin/groups', t('Groups'), IconUsersGroup),
        ...when(admin.users, '/admin/levels', t('View levels'), IconEye),
        ...when(mayDesign, '/admin/access', t('Access'), IconLockAccess),
        ...when(admin.permissions, '/admin/permissions', t('Permissions'), IconShieldLock),
        ...when(admin.log, '/admin/why', t('Why?'), IconHelpCircle),
        ...when(admin.log, '/admin/log', t('Access log'), IconListDetails),
        // Both are for super users in the back end.
        ...when(admin.components, '/admin/media', t('Media'), IconPhoto),
        ...when(admin.components, '/admin/components', t('Components'), IconPuzzle),
      ],
    },
  ];
  return sections.filter(({ links }) => links.length > 0);
}
