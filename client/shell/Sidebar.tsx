import { ActionIcon, Avatar, Badge, Button, Menu, Text, TextInput, UnstyledButton } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { IconBrush, IconLogout, IconSearch, IconUserCog } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { Link, useSubmit } from 'react-router';
import type { SiteMeta } from '../../shared/metadata.ts';
import type { SessionUser } from '../../shared/replies.ts';
import { signInOptionsQuery } from '../api/queries.ts';
import { setDesigning, useDesigning } from '../app/designMode.ts';
import { t } from '../app/translate.ts';
import { Slot } from '../site/Slot.tsx';
import { Logo } from './Logo.tsx';
import { Navigation } from './Navigation.tsx';
import classes from './shell.module.css';
import { ThemeToggle } from './ThemeToggle.tsx';

// Beyond this many views, typing beats scanning.
const FINDER_THRESHOLD = 12;

interface SidebarProps {
  site: SiteMeta;
  /** Missing for a guest of the front end. */
  user: SessionUser | undefined;
  onNavigate?: () => void;
  onPalette: () => void;
}

export function Brand({ title, onClick }: { title: string; onClick?: () => void }) {
  return (
    <Link to="/" className={classes.brand} onClick={onClick}>
      <Logo height={28} />
      <span>{title}</span>
    </Link>
  );
}

export function Sidebar({ site, user, onNavigate, onPalette }: SidebarProps) {
  const [wanted, setWanted] = useInputState('');
  const viewCount = site.components.flatMap(({ views }) => views).length;
  return (
    <div className={classes.sidebar}>
      <Brand title={site.title} onClick={onNavigate} />
      {site.readOnly && (
        <Badge variant="default" mx={8} flex="none">
          {t('Read-only')}
        </Badge>
      )}
      <Button
        className={classes.finder}
        variant="default"
        size="xs"
        px={10}
        c="dimmed"
        aria-keyshortcuts="Control+K Meta+K"
        leftSection={<IconSearch size={14} aria-hidden />}
        rightSection={<span aria-hidden>{/Mac/.test(navigator.userAgent) ? '⌘K' : 'Ctrl K'}</span>}
        onClick={onPalette}
      >
        {t('Go to…')}
      </Button>
      {viewCount > FINDER_THRESHOLD && (
        <TextInput
          size="xs"
          aria-label={t('Find a view')}
          placeholder={t('Find a view')}
          value={wanted}
          onChange={setWanted}
        />
      )}
      <Navigation
        site={site}
        user={user}
        wanted={wanted.trim().toLowerCase()}
        isLong={viewCount > FINDER_THRESHOLD}
        onNavigate={onNavigate}
      />
      <Slot name="sidebar.bottom" />
      <div className={classes.footer}>
        {user ? (
          <UserMenu user={user} onNavigate={onNavigate} />
        ) : (
          <Button component={Link} to="/sign-in" variant="default" flex={1}>
            {t('Sign in')}
          </Button>
        )}
        {site.mayDesign && <DesignSwitch onSwitch={onNavigate} />}
        <ThemeToggle />
      </div>
    </div>
  );
}

function DesignSwitch({ onSwitch }: { onSwitch?: () => void }) {
  const isOn = useDesigning();
  return (
    <ActionIcon
      role="switch"
      aria-checked={isOn}
      aria-label={t('Design')}
      title={t('Design')}
      size="lg"
      variant={isOn ? 'filled' : 'subtle'}
      color={isOn ? undefined : 'gray'}
      onClick={() => {
        setDesigning(!isOn);
        onSwitch?.();
      }}
    >
      <IconBrush size={18} stroke={1.6} aria-hidden />
    </ActionIcon>
  );
}

function UserMenu({ user, onNavigate }: { user: SessionUser; onNavigate?: () => void }) {
  const submit = useSubmit();
  const byHost = useQuery(signInOptionsQuery).data?.byHost;
  const name = user.name || user.username;
  return (
    <Menu position="top-start" width={200}>
      <Menu.Target>
        <UnstyledButton className={classes.user} aria-label={t('Account: {name}', { name })}>
          <Avatar size={28} name={name} color="var(--mantine-primary-color-filled)" variant="filled" aria-hidden />
          <Text span size="sm" fw={500} truncate>
            {name}
          </Text>
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>{t('Signed in as {name}', { name: user.username })}</Menu.Label>
        <Menu.Item
          component={Link}
          to="/account"
          leftSection={<IconUserCog size={16} aria-hidden />}
          onClick={onNavigate}
        >
          {t('Your account')}
        </Menu.Item>
        {!byHost && (
          <Menu.Item
            leftSection={<IconLogout size={16} aria-hidden />}
            onClick={() => void submit(null, { method: 'post', action: '/sign-out' })}
          >
            {t('Sign out')}
          </Menu.Item>
        )}
      </Menu.Dropdown>
    </Menu>
  );
}
