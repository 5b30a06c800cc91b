import { ActionIcon } from '@mantine/core';
import { IconStar, IconStarFilled } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { NavLink, useLocation } from 'react-router';
import type { SiteMeta, ViewAddress } from '../../shared/metadata.ts';
import type { SessionUser } from '../../shared/replies.ts';
import { favouritesQuery, setFavourite } from '../api/navigation.ts';
import { viewPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import { Fold } from '../ui/Fold.tsx';
import { onDemand } from '../ui/onDemand.tsx';
import { destinationsOf, type Destination } from './destinations.ts';
import classes from './shell.module.css';

const NamedIcon = onDemand(
  async () => (await import('../ui/NamedIcon.tsx')).NamedIcon,
  <svg width={17} height={17} aria-hidden />,
);

interface NavigationProps {
  site: SiteMeta;
  user: SessionUser | undefined;
  /** What has been typed to find a view, in lower case. */
  wanted: string;
  /** A long list has favourites, and keeps Administration in sight. */
  isLong: boolean;
  onNavigate?: () => void;
}

export function Navigation({ site, user, wanted, isLong, onNavigate }: NavigationProps) {
  const { pathname } = useLocation();
  const mayStar = isLong && user !== undefined;
  const favourites = useQuery({ ...favouritesQuery, enabled: mayStar }).data?.views.map(viewPath) ?? [];
  const star = useMutation({
    mutationFn: (address: ViewAddress) => setFavourite(address, !favourites.includes(viewPath(address))),
  });
  const isOpen = ({ to }: Destination) => pathname === to || pathname.startsWith(`${to}/`);

  const draw = ({ to, title, icon: Glyph, iconName, address }: Destination) => (
    <div key={to} className={classes.entry}>
      <NavLink to={to} className={classes.link} onClick={onNavigate}>
        {iconName ? <NamedIcon name={iconName} /> : <Glyph size={17} stroke={1.6} aria-hidden />}
        <span title={title}>{title}</span>
      </NavLink>
      {mayStar && address && (
        <ActionIcon
          className={classes.star}
          variant="subtle"
          color="gray"
          size={24}
          // One stop for each view is enough: the open view's star can be reached.
          tabIndex={isOpen({ to, title, icon: Glyph }) ? 0 : -1}
          aria-label={t('Favourite: {title}', { title })}
          aria-pressed={favourites.includes(to)}
          onClick={() => star.mutate(address)}
        >
          {favourites.includes(to) ? <IconStarFilled size={14} aria-hidden /> : <IconStar size={14} aria-hidden />}
        </ActionIcon>
      )}
    </div>
  );

  const drawFolder = (label: string, links: Destination[]) =>
    links.length > 0 && (
      <Fold key={label} className={classes.folder} label={label} count={links.length} opens={links.some(isOpen)}>
        {links.map(draw)}
      </Fold>
    );

  function drawAll(links: Destination[], leading: string[] = []) {
    if (wanted) return links.filter(({ title }) => title.toLowerCase().includes(wanted)).map(draw);
    const others = links
      .flatMap(({ folder }) => folder ?? [])
      .toSorted((one, other) => Number(one === 'Other') - Number(other === 'Other') || one.localeCompare(other));
    return [
      ...links.filter(({ folder, isTucked }) => !folder && !isTucked).map(draw),
      ...[...new Set([...leading, ...others])].map((name) =>
        drawFolder(
          name === 'Other' ? t('Other') : name,
          links.filter(({ folder }) => folder === name),
        ),
      ),
      drawFolder(
        t('Behind the scenes'),
        links.filter(({ isTucked }) => isTucked),
      ),
    ];
  }

  const [first, ...sections] = destinationsOf(site, user);
  const administration = isLong && !wanted ? sections.find(({ isAdministration }) => isAdministration) : undefined;
  const starred = wanted ? [] : sections.flatMap(({ links }) => links.filter(({ to }) => favourites.includes(to)));
  const drawSection = (title: string | undefined, content: ReactNode) => (
    <div key={title} role="group" aria-label={title}>
      <div className={classes.section}>{title}</div>
      {content}
    </div>
  );
  return (
    <nav className={classes.navigation} aria-label={t('Views')}>
      <div className={classes.links}>
        {first?.links.map(draw)}
        {starred.length > 0 && drawSection(t('Favourites'), starred.map(draw))}
        {sections
          .filter((section) => section !== administration)
          .map(({ title, links, folders }) => drawSection(title, drawAll(links, folders)))}
      </div>
      {administration && (
        <div className={classes.administration} role="group" aria-label={administration.title}>
          {drawFolder(administration.title ?? '', administration.links)}
        </div>
      )}
    </nav>
  );
}
