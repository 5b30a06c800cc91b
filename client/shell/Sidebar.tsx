import { Avatar, Badge, Button, Menu, Text, TextInput, UnstyledButton } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import {
  IconEye,
  IconHelpCircle,
  IconHistory,
  IconHome,
  IconListDetails,
  IconLogout,
  IconSearch,
  IconSettings,
  IconPuzzle,
  IconShieldLock,
  IconTable,
  IconUser,
  IconUserCog,
  IconUsersGroup,
  type Icon,
} from '@tabler/icons-react';
import { Link, NavLink, useSubmit } from 'react-router';
import type { SiteMeta } from '../../shared/metadata.ts';
import type { SessionUser } from '../../shared/replies.ts';
import { optionsPath, viewPath } from '../paths.ts';
import logo from './logo.svg';
import classes from './shell.module.css';
import { ThemeToggle } from './ThemeToggle.tsx';

// Beyond this many views, typing beats scanning.
const FINDER_THRESHOLD = 15;

const adminScreens = [
  { path: 'users', title: 'Users', icon: IconUser, needs: 'users' },
  { path: 'groups', title: 'Groups', icon: IconUsersGroup, needs: 'users' },
  { path: 'levels', title: 'View levels', icon: IconEye, needs: 'users' },
  { path: 'permissions', title: 'Permissions', icon: IconShieldLock, needs: 'permissions' },
  { path: 'why', title: 'Why?', icon: IconHelpCircle, needs: 'log' },
  { path: 'log', title: 'Access log', icon: IconListDetails, needs: 'log' },
  { path: 'components', title: 'Components', icon: IconPuzzle, needs: 'components' },
] as const;

interface SidebarProps {
  site: SiteMeta;
  /** Missing for a guest of the front end. */
  user: SessionUser | undefined;
  onNavigate?: () => void;
}

export function Brand({ title, onClick }: { title: string; onClick?: () => void }) {
  return (
    <Link to="/" className={classes.brand} onClick={onClick}>
      <img src={logo} alt="" width={28} height={28} />
      <span>{title}</span>
    </Link>
  );
}

export function Sidebar({ site, user, onNavigate }: SidebarProps) {
  const [wanted, setWanted] = useInputState('');
  const viewCount = site.components.flatMap(({ views }) => views).length;
  const matches = (title: string) => title.toLowerCase().includes(wanted.trim().toLowerCase());
  const adminLinks = adminScreens.filter(({ needs }) => site.admin[needs]);
  const link = (to: string, title: string, Glyph: Icon) => (
    <NavLink key={to} to={to} className={classes.link} onClick={onNavigate}>
      <Glyph size={17} stroke={1.6} aria-hidden />
      <span title={title}>{title}</span>
    </NavLink>
  );
  return (
    <div className={classes.sidebar}>
      <Brand title={site.title} onClick={onNavigate} />
      {site.readOnly && (
        <Badge variant="default" mx={8} flex="none">
          Read-only
        </Badge>
      )}
      {viewCount > FINDER_THRESHOLD && (
        <TextInput
          size="xs"
          aria-label="Find a view"
          placeholder="Find a view"
          leftSection={<IconSearch size={14} aria-hidden />}
          value={wanted}
          onChange={setWanted}
        />
      )}
      <nav className={classes.links} aria-label="Views">
        {link('/', 'Home', IconHome)}
        {user && link('/changes', 'Changes', IconHistory)}
        {site.components.map(({ name: component, title, views, hasOptions }) => (
          <div key={component} role="group" aria-label={title}>
            <div className={classes.section}>{title}</div>
            {views
              .filter((view) => matches(view.title))
              .map((view) => link(viewPath({ component, view: view.name }), view.title, IconTable))}
            {hasOptions && link(optionsPath(component), 'Options', IconSettings)}
          </div>
        ))}
        {adminLinks.length > 0 && (
          <div role="group" aria-label="Administration">
            <div className={classes.section}>Administration</div>
            {adminLinks.map(({ path, title, icon }) => link(`/admin/${path}`, title, icon))}
          </div>
        )}
      </nav>
      <div className={classes.footer}>
        {user ? (
          <UserMenu user={user} onNavigate={onNavigate} />
        ) : (
          <Button component={Link} to="/sign-in" variant="default" flex={1}>
            Sign in
          </Button>
        )}
        <ThemeToggle />
      </div>
    </div>
  );
}

function UserMenu({ user, onNavigate }: { user: SessionUser; onNavigate?: () => void }) {
  const submit = useSubmit();
  const name = user.name || user.username;
  return (
    <Menu position="top-start" width={200}>
      <Menu.Target>
        <UnstyledButton className={classes.user} aria-label={`Account: ${name}`}>
          <Avatar size={28} name={name} color="indigo" variant="filled" aria-hidden />
          <Text span size="sm" fw={500} truncate>
            {name}
          </Text>
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>Signed in as {user.username}</Menu.Label>
        <Menu.Item
          component={Link}
          to="/account"
          leftSection={<IconUserCog size={16} aria-hidden />}
          onClick={onNavigate}
        >
          Your account
        </Menu.Item>
        <Menu.Item
          leftSection={<IconLogout size={16} aria-hidden />}
          onClick={() => void submit(null, { method: 'post', action: '/sign-out' })}
        >
          Sign out
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
