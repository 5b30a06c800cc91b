import { Anchor, Modal, Text } from '@mantine/core';
import type { SessionReply, SessionUser } from '../../shared/replies.ts';
import { queryClient, sessionQuery } from '../api/queries.ts';
import { basePath } from '../app/paths.ts';
import { SignInForm } from './SignInForm.tsx';
import { t } from '../app/translate.ts';

async function resume(session: SessionReply) {
  queryClient.setQueryData(sessionQuery.queryKey, session);
  await queryClient.refetchQueries({ type: 'active', predicate: ({ state }) => state.data === undefined });
}

/** Asks over the current screen, so that a sign-in which ran out costs no typed work. */
export function SignInAgain({ user }: { user: SessionUser }) {
  return (
    <Modal opened onClose={() => undefined} title={t('Sign in again')} size="sm" overlayProps={{ blur: 6 }}>
      <Text size="sm" c="dimmed" mb="md">
        {t('You have been signed out. Your work on this page is still here.')}
      </Text>
      <SignInForm username={user.username} onSignedIn={resume} />
      <Anchor href={`${basePath}/sign-in`} size="sm" display="block" ta="center" mt="md">
        {t('Use another account')}
      </Anchor>
    </Modal>
  );
}
