import { Box, Center, Stack, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { useNavigate, useSearchParams } from 'react-router';
import type { SessionReply } from '../../shared/replies.ts';
import { queryClient, sessionQuery } from '../api/queries.ts';
import { pathAfterSignIn } from '../paths.ts';
import { Panel } from '../ui/Page.tsx';
import logo from './logo.svg';
import { SignInForm } from './SignInForm.tsx';
import { ThemeToggle } from './ThemeToggle.tsx';

export function SignInScreen() {
  const navigate = useNavigate();
  const [params] = useSearchParams();
  useDocumentTitle('Sign in · Backdesk');

  async function enter(session: SessionReply) {
    // What is cached may have been another user's.
    queryClient.removeQueries();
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
          <img src={logo} alt="" width={44} height={44} />
          <Title order={1} fz={22}>
            Sign in to Backdesk
          </Title>
        </Stack>
        <Panel p="xl">
          <SignInForm onSignedIn={enter} />
        </Panel>
      </Stack>
    </Center>
  );
}
