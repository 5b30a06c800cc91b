import { Alert, Button, Divider, PasswordInput, Stack, Text, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { SessionReply } from '../../shared/replies.ts';
import { fetchSession, signIn } from '../api/calls.ts';
import { apiUrl, hasStatus } from '../api/http.ts';
import { signInOptionsQuery } from '../api/queries.ts';
import { t } from '../app/translate.ts';

const asksForCode = (error: unknown) => hasStatus(error, 401) && error.code === 'code_required';

interface SignInFormProps {
  /** Fixes who is signing in. */
  username?: string;
  /** Where single sign-on, which leaves the page, comes back to. Without it, it is not offered. */
  returnTo?: string;
  onSignedIn: (session: SessionReply) => Promise<void>;
}

export function SignInForm(props: SignInFormProps) {
  return useQuery(signInOptionsQuery).data?.byHost ? <HostSignIn {...props} /> : <PasswordForm {...props} />;
}

function HostSignIn({ username, onSignedIn }: SignInFormProps) {
  const attempt = useMutation({
    mutationFn: fetchSession,
    // Work that one user has typed is not handed to another.
    onSuccess: (session) =>
      session && (username ?? session.user.username) === session.user.username && onSignedIn(session),
  });
  return (
    <Stack>
      <Text size="sm">{t('Sign in to the application, and then come back.')}</Text>
      <Button loading={attempt.isPending} onClick={() => attempt.mutate()}>
        {t('Try again')}
      </Button>
    </Stack>
  );
}

function PasswordForm({ username: known, returnTo, onSignedIn }: SignInFormProps) {
  const [username, setUsername] = useInputState(known ?? '');
  const [password, setPassword] = useInputState('');
  const [code, setCode] = useInputState('');
  const [needsCode, setNeedsCode] = useState(false);
  const { data: options } = useQuery(signInOptionsQuery);
  const attempt = useMutation({
    mutationFn: signIn,
    onSuccess: onSignedIn,
    onError: (error) => asksForCode(error) && setNeedsCode(true),
    gcTime: 0,
  });
  // Being asked for the code is the next step, not a failure.
  const failure = asksForCode(attempt.error) && !attempt.variables?.code ? null : attempt.error;
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        attempt.mutate({ username, password, code: code.trim() || undefined });
      }}
    >
      <Stack>
        {failure && (
          <Alert color="red" py="xs">
            {failure.message}
          </Alert>
        )}
        <TextInput
          label={t('Username')}
          name="username"
          autoComplete="username"
          autoCapitalize="none"
          autoFocus={known === undefined}
          readOnly={known !== undefined}
          required
          withAsterisk={false}
          value={username}
          onChange={setUsername}
        />
        <PasswordInput
          label={t('Password')}
          name="password"
          autoComplete="current-password"
          data-autofocus
          required
          withAsterisk={false}
          value={password}
          onChange={setPassword}
        />
        {needsCode && (
          <TextInput
            label={t('Code')}
            description={t('From your authenticator app, or one of your recovery codes.')}
            autoComplete="one-time-code"
            autoFocus
            required
            withAsterisk={false}
            value={code}
            onChange={setCode}
          />
        )}
        <Button type="submit" mt="xs" loading={attempt.isPending}>
          {t('Sign in')}
        </Button>
        {options?.oidc && returnTo && (
          <>
            <Divider label={t('or')} />
            <Button component="a" variant="default" href={apiUrl('/session/oidc', { return: returnTo })}>
              {options.oidc}
            </Button>
          </>
        )}
      </Stack>
    </form>
  );
}
