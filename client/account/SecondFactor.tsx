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
import { t } from '../app/translate.ts';

export function SecondFactor({ user }: { user: UserAccount }) {
  const offer = useMutation({
    mutationFn: fetchSecondFactorOffer,
    onError: (error) => notifyFailure(t('The second factor cannot be set up'), error),
    gcTime: 0,
  });
  const [recoveryCodes, setRecoveryCodes] = useState<string[]>();
  const [disabling, disable] = useDisclosure();
  const on = user.hasSecondFactor;
  return (
    <Section
      title={t('Second factor')}
      description={
        on ? t('On. Signing in also takes a code from your app.') : t('Off. Your password alone signs you in.')
      }
      action={
        <Button variant="default" onClick={on ? disable.open : () => offer.mutate()}>
          {on ? t('Turn off') : t('Set up')}
        </Button>
      }
    >
      {offer.data && (
        <FormDialog
          title={t('Set up a second factor')}
          message={[t('Scan this with an authenticator app, then enter the code that it shows.')]}
          schemas={defineForm({ code: requiredText(t('Code')), ...proofField(user, 'password') })}
          submitLabel={t('Turn on')}
          onSubmit={async (values) =>
            setRecoveryCodes((await enableSecondFactor({ ...values, secret: offer.data.secret })).recoveryCodes)
          }
          onClose={offer.reset}
        >
          <Stack align="center" gap={6}>
            <QrCode text={offer.data.uri} />
            <Text size="xs" c="dimmed">
              {t('Or type this key into the app:')}
            </Text>
            <Code>{offer.data.secret}</Code>
          </Stack>
        </FormDialog>
      )}
      {recoveryCodes && (
        <SecretDialog
          title={t('Your recovery codes')}
          message={t('Each signs you in once if you lose your app. Keep them somewhere safe.')}
          secret={recoveryCodes.join('\n')}
          onClose={() => setRecoveryCodes(undefined)}
        />
      )}
      {disabling && (
        <FormDialog
          title={t('Turn off the second factor?')}
          message={[t('Your recovery codes stop working too.')]}
          schemas={defineForm(proofField(user, 'password'))}
          submitLabel={t('Turn off')}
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
    <svg role="img" aria-label={t('QR code')} viewBox={`0 0 ${size} ${size}`} width={200} shapeRendering="crispEdges">
      <rect width={size} height={size} fill="#fff" />
      <path d={squares.join('')} fill="#000" />
    </svg>
  );
}
