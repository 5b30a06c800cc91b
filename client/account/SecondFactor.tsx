import { Button, Code, Stack, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { encode } from 'uqr';
import type { UserAccount } from '../../shared/accounts.ts';
import { disableSecondFactor, enableSecondFactor, fetchSecondFactorOffer } from '../api/access.ts';
import { defineForm, requiredText } from '../edit/defineForm.ts';
import { FormDialog } from '../edit/SchemaForm.tsx';
import { notifyFailure } from '../ui/notify.ts';
import { proofField } from './fields.ts';
import { SecretDialog } from './SecretDialog.tsx';
import { Section } from './Section.tsx';

export function SecondFactor({ user }: { user: UserAccount }) {
  const offer = useMutation({
    mutationFn: fetchSecondFactorOffer,
    onError: (error) => notifyFailure('The second factor cannot be set up', error),
    gcTime: 0,
  });
  const [recoveryCodes, setRecoveryCodes] = useState<string[]>();
  const [disabling, disable] = useDisclosure();
  const on = user.hasSecondFactor;
  return (
    <Section
      title="Second factor"
      description={on ? 'On. Signing in also takes a code from your app.' : 'Off. Your password alone signs you in.'}
      action={
        <Button variant="default" onClick={on ? disable.open : () => offer.mutate()}>
          {on ? 'Turn off' : 'Set up'}
        </Button>
      }
    >
      {offer.data && (
        <FormDialog
          title="Set up a second factor"
          message={['Scan this with an authenticator app, then enter the code that it shows.']}
          schemas={defineForm({ code: requiredText('Code'), ...proofField(user, 'password') })}
          submitLabel="Turn on"
          onSubmit={async (values) =>
            setRecoveryCodes((await enableSecondFactor({ ...values, secret: offer.data.secret })).recoveryCodes)
          }
          onClose={offer.reset}
        >
          <Stack align="center" gap={6}>
            <QrCode text={offer.data.uri} />
            <Text size="xs" c="dimmed">
              Or type this key into the app:
            </Text>
            <Code>{offer.data.secret}</Code>
          </Stack>
        </FormDialog>
      )}
      {recoveryCodes && (
        <SecretDialog
          title="Your recovery codes"
          message="Each signs you in once if you lose your app. Keep them somewhere safe."
          secret={recoveryCodes.join('\n')}
          onClose={() => setRecoveryCodes(undefined)}
        />
      )}
      {disabling && (
        <FormDialog
          title="Turn off the second factor?"
          message={['Your recovery codes stop working too.']}
          schemas={defineForm(proofField(user, 'password'))}
          submitLabel="Turn off"
          danger
          onSubmit={disableSecondFactor}
          onClose={disable.close}
        />
      )}
    </Section>
  );
}

/** Black on white in either theme, for the sake of cameras. */
function QrCode({ text }: { text: string }) {
  const { size, data } = encode(text, { border: 4 });
  const squares = data.flatMap((row, y) => row.flatMap((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : [])));
  return (
    <svg role="img" aria-label="QR code" viewBox={`0 0 ${size} ${size}`} width={200} shapeRendering="crispEdges">
      <rect width={size} height={size} fill="#fff" />
      <path d={squares.join('')} fill="#000" />
    </svg>
  );
}
