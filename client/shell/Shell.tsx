import { Burger, Drawer } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useSuspenseQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { Outlet, useLocation, useNavigation } from 'react-router';
import { sessionQuery, siteQuery } from '../api/queries.ts';
import { PreviewBanner } from './PreviewBanner.tsx';
import classes from './shell.module.css';
import { Brand, Sidebar } from './Sidebar.tsx';
import { SignInAgain } from './SignInAgain.tsx';

export function Shell() {
  const { data: site } = useSuspenseQuery(siteQuery);
  const { data: session } = useSuspenseQuery(sessionQuery);
  // Kept, so that the page stays as it is when the sign-in runs out.
  const [opening] = useState(session);
  const [menuOpen, menu] = useDisclosure();
  const navigation = useNavigation();
  const { pathname } = useLocation();

  // Another tab has signed in as somebody else, and nothing on this page is theirs.
  const userChanged = session !== null && session.user.id !== opening?.user.id;
  useEffect(() => {
    if (userChanged) window.location.reload();
  }, [userChanged]);

  useEffect(() => {
    window.scrollTo(0, 0);
  }, [pathname]);

  const { user, previewedBy } = session ?? opening ?? {};
  return (
    <div className={classes.shell} data-previewing={previewedBy && ''}>
      {previewedBy && user && <PreviewBanner user={user} />}
      {navigation.state !== 'idle' && <div className={classes.progress} />}
      <header className={classes.topBar}>
        <Burger size="sm" opened={menuOpen} onClick={menu.open} aria-label="Open the menu" />
        <Brand title={site.title} />
      </header>
      <aside className={classes.rail}>
        <Sidebar site={site} user={user} />
      </aside>
      <Drawer.Root opened={menuOpen} onClose={menu.close} size={280}>
        <Drawer.Overlay />
        <Drawer.Content aria-label="Menu">
          <Sidebar site={site} user={user} onNavigate={menu.close} />
        </Drawer.Content>
      </Drawer.Root>
      <main className={classes.main}>
        <Outlet />
      </main>
      {session === null && user && <SignInAgain user={previewedBy ?? user} />}
    </div>
  );
}
