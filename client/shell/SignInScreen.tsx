import { Alert, Box, Center, Stack, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { useNavigate, useSearchParams } from 'react-router';
import type { SessionReply } from '../../shared/replies.ts';
import { queryClient, sessionQuery, signInOptionsQuery } from '../api/queries.ts';
import { fetchChosenLanguage } from '../api/calls.ts';
import { page } from '../app/page.ts';
import { basePath, pathAfterSignIn } from '../app/paths.ts';
import { Panel } from '../ui/Page.tsx';
import { t } from '../app/translate.ts';
import { Logo } from './Logo.tsx';
import { SignInForm } from './SignInForm.tsx';
import { ThemeToggle } from './ThemeToggle.tsx';

const providerFailures = new Map<string | null, string>([
  ['refused', t('Single sign-on did not let you in. Ask an administrator whether you have an account here.')],
  ['away', t('The single sign-on provider cannot be reached. Try again later.')],
]);

export function SignInScreen() {
  const navigate = useNavigate();
  const [params] = useSearchParams();
  const title = useQuery(signInOptionsQuery).data?.title ?? 'Backdesk';
  const providerFailure = providerFailures.get(params.get('oidc'));
  useDocumentTitle(`${t('Sign in')} · ${title}`);

  async function enter(session: SessionReply) {
    // The page was made for nobody in particular.
    if ((await fetchChosenLanguage()) !== page.chosenLanguage)
      return window.location.replace(basePath + pathAfterSignIn(params));
    // What is cached may have been another user's.
    queryClient.removeQueries({ type: 'inactive' });
    queryClient.setQueryData(sessionQuery.queryKey, session);
    await navigate(pathAfterSignIn(params), { replace: true });
  }

  return (
    <Center component="main" mih="100dvh" p="md" pb="12vh">
      <Box pos="absolute" top={16} right={16}>
        <ThemeToggle />
      </Box>
      <Stack w={380} maw="100%" gap="lg">
        <Stack align="center" gap="md">
          <Logo height={44} />
          <Title order={1} fz={22}>
            {t('Sign in to {title}', { title })}
          </Title>
        </Stack>
        <Panel p="xl">
          {providerFailure && (
            <Alert color="red" py="xs" mb="md">
              {providerFailure}
            </Alert>
          )}
          <SignInForm returnTo={pathAfterSignIn(params)} onSignedIn={enter} />
        </Panel>
      </Stack>
    </Center>
  );
}
