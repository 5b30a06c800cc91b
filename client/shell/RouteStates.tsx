import { Button, Center, Loader } from '@mantine/core';
import { IconMapOff } from '@tabler/icons-react';
import { Link, useRouteError } from 'react-router';
import { ErrorNotice, Notice } from '../ui/Notice.tsx';
import { t } from '../app/translate.ts';

function HomeButton() {
  return (
    <Button component={Link} to="/" variant="default">
      {t('Go to the home page')}
    </Button>
  );
}

export function StartingScreen() {
  return (
    <Center h="100dvh" role="status" aria-label={t('Loading')}>
      <Loader type="dots" />
    </Center>
  );
}

export function NotFoundScreen() {
  return (
    <Center mih="70dvh">
      <Notice icon={IconMapOff} title={t('Not found')} description={t('There is no page at this address.')}>
        <HomeButton />
      </Notice>
    </Center>
  );
}

export function RouteError() {
  // A full reload also mends a screen whose code went missing when the server was upgraded.
  return (
    <Center mih="70dvh">
      <ErrorNotice error={useRouteError()} onRetry={() => window.location.reload()}>
        <HomeButton />
      </ErrorNotice>
    </Center>
  );
}
