import { Avatar, Badge, Menu, Text, TextInput, UnstyledButton } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { IconHome, IconLogout, IconSearch, IconTable } from '@tabler/icons-react';
import { Link, NavLink, useSubmit } from 'react-router';
import type { SiteMeta } from '../../shared/metadata.ts';
import type { SessionUser } from '../../shared/replies.ts';
import { viewPath } from '../paths.ts';
import logo from './logo.svg';
import classes from './shell.module.css';
import { ThemeToggle } from './ThemeToggle.tsx';

// Beyond this many views, typing beats scanning.
const FINDER_THRESHOLD = 15;

interface SidebarProps {
  site: SiteMeta;
  user: SessionUser;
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
        <NavLink to="/" end className={classes.link} onClick={onNavigate}>
          <IconHome size={17} stroke={1.6} aria-hidden />
          <span>Home</span>
        </NavLink>
        {site.components.map(({ name: component, title, views }) => (
          <div key={component} role="group" aria-label={title}>
            <div className={classes.section}>{title}</div>
            {views
              .filter((view) => matches(view.title))
              .map((view) => (
                <NavLink
                  key={view.name}
                  to={viewPath({ component, view: view.name })}
                  className={classes.link}
                  onClick={onNavigate}
                >
                  <IconTable size={17} stroke={1.6} aria-hidden />
                  <span>{view.title}</span>
                </NavLink>
              ))}
          </div>
        ))}
      </nav>
      <div className={classes.footer}>
        <UserMenu user={user} />
        <ThemeToggle />
      </div>
    </div>
  );
}

function UserMenu({ user }: { user: SessionUser }) {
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
          leftSection={<IconLogout size={16} aria-hidden />}
          onClick={() => void submit(null, { method: 'post', action: '/sign-out' })}
        >
          Sign out
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
