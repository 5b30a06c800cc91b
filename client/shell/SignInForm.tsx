import { Alert, Button, PasswordInput, Stack, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import type { SessionReply } from '../../shared/replies.ts';
import { signIn } from '../api/calls.ts';

interface SignInFormProps {
  /** Fixes who is signing in. */
  username?: string;
  onSignedIn: (session: SessionReply) => Promise<void>;
}

export function SignInForm({ username: known, onSignedIn }: SignInFormProps) {
  const [username, setUsername] = useInputState(known ?? '');
  const [password, setPassword] = useInputState('');
  const attempt = useMutation({ mutationFn: signIn, onSuccess: onSignedIn, gcTime: 0 });
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        attempt.mutate({ username, password });
      }}
    >
      <Stack>
        {attempt.error && (
          <Alert color="red" py="xs">
            {attempt.error.message}
          </Alert>
        )}
        <TextInput
          label="Username"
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
          label="Password"
          name="password"
          autoComplete="current-password"
          data-autofocus
          required
          withAsterisk={false}
          value={password}
          onChange={setPassword}
        />
        <Button type="submit" mt="xs" loading={attempt.isPending}>
          Sign in
        </Button>
      </Stack>
    </form>
  );
}
