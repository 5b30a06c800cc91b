import { Burger, Button, Drawer } from '@mantine/core';
import { useDisclosure, useHotkeys } from '@mantine/hooks';
import { useSuspenseQuery } from '@tanstack/react-query';
import { Suspense, useEffect, useRef, useState } from 'react';
import { Outlet, useLocation, useNavigation } from 'react-router';
import { sessionQuery, siteQuery } from '../api/queries.ts';
import { useDesigning } from '../app/designMode.ts';
import { useIsLeaving } from './leaving.ts';
import { PreviewBanner } from './PreviewBanner.tsx';
import classes from './shell.module.css';
import { Brand, Sidebar } from './Sidebar.tsx';
import { SignInAgain } from './SignInAgain.tsx';
import { t } from '../app/translate.ts';
import { onDemand } from '../ui/onDemand.tsx';

const Palette = onDemand(async () => (await import('../palette/Palette.tsx')).Palette);

const DesignPanel = onDemand(async () => (await import('../design/DesignPanel.tsx')).DesignPanel);

export function Shell() {
  const { data: site } = useSuspenseQuery(siteQuery);
  const { data: session } = useSuspenseQuery(sessionQuery);
  // Kept, so that the page stays as it is when the sign-in runs out.
  const [opening] = useState(session);
  const [menuOpen, menu] = useDisclosure();
  const [paletteOpen, palette] = useDisclosure(false, { onOpen: menu.close });
  useHotkeys([['mod+K', palette.open]], []);
  const main = useRef<HTMLElement>(null);
  const hasMoved = useRef(false);
  const navigation = useNavigation();
  const { pathname } = useLocation();
  const isLeaving = useIsLeaving();
  const isDesigning = useDesigning();

  // Another tab has signed in as somebody else, and nothing on this page is theirs.
  const userChanged = session !== null && session.user.id !== opening?.user.id;
  useEffect(() => {
    if (userChanged) window.location.reload();
  }, [userChanged]);

  useEffect(() => {
    window.scrollTo(0, 0);
    // What had the focus may have gone with the last screen, and Tab would then start from the top of the navigation.
    if (document.activeElement === document.body && hasMoved.current) main.current?.focus({ preventScroll: true });
    hasMoved.current = true;
  }, [pathname]);

  const { user, previewedBy } = session ?? opening ?? {};
  return (
    <div className={classes.shell} data-previewing={previewedBy && ''}>
      <Button className={classes.skip} onClick={() => main.current?.focus()}>
        {t('Skip to the content')}
      </Button>
      {previewedBy && user && <PreviewBanner user={user} />}
      {navigation.state !== 'idle' && <div className={classes.progress} />}
      <header className={classes.topBar}>
        <Burger size="sm" opened={menuOpen} onClick={menu.open} aria-label={t('Open the menu')} />
        <Brand title={site.title} />
      </header>
      <aside className={classes.rail}>
        <Sidebar site={site} user={user} onPalette={palette.open} />
      </aside>
      <Drawer.Root opened={menuOpen} onClose={menu.close} size={280}>
        <Drawer.Overlay />
        <Drawer.Content aria-label={t('Menu')}>
          <Sidebar site={site} user={user} onNavigate={menu.close} onPalette={palette.open} />
        </Drawer.Content>
      </Drawer.Root>
      <main ref={main} className={classes.main} tabIndex={-1} aria-busy={isLeaving}>
        <Suspense>
          <Outlet />
        </Suspense>
      </main>
      {isDesigning && <DesignPanel />}
      {paletteOpen && <Palette site={site} user={user} onClose={palette.close} />}
      {session === null && user && <SignInAgain user={previewedBy ?? user} />}
    </div>
  );
}
