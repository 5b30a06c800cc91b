import { Box, Button } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { UserAccount } from '../../shared/accounts.ts';
import { accountQuery, changePassword, createToken, saveAccount } from '../api/access.ts';
import { signInOptionsQuery } from '../api/queries.ts';
import { defineForm, requiredText } from '../edit/defineForm.ts';
import { FormDialog, SchemaForm } from '../edit/SchemaForm.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { notifyDone } from '../ui/notify.ts';
import { Page } from '../ui/Page.tsx';
import { localeFields, proofField } from './fields.ts';
import { SecondFactor } from './SecondFactor.tsx';
import { SecretDialog } from './SecretDialog.tsx';
import { Section } from './Section.tsx';
import { TokenList } from './TokenList.tsx';
import { t } from '../app/translate.ts';

export function AccountScreen() {
  const query = useQuery(accountQuery);
  const byHost = useQuery(signInOptionsQuery).data?.byHost;
  return (
    <Page title={t('Your account')}>
      <Loaded query={query}>
        {(user) => (
          <>
            <Profile user={user} />
            {!byHost && <Password user={user} />}
            {!byHost && <SecondFactor user={user} />}
            <Tokens />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Profile({ user }: { user: UserAccount }) {
  return (
    <Section title={t('Profile')} description={t('You sign in as {name}.', { name: user.username })}>
      <Box px="md" pb="md">
        <SchemaForm
          schemas={defineForm({ name: requiredText(t('Name')), ...localeFields(user) })}
          item={{ ...user }}
          submitLabel={t('Save profile')}
          onSubmit={(values) =>
            saveAccount(values).then(() =>
              'language' in values ? window.location.reload() : notifyDone(t('Profile saved.')),
            )
          }
        />
      </Box>
    </Section>
  );
}

function Password({ user }: { user: UserAccount }) {
  const [opened, { open, close }] = useDisclosure();
  const button = (
    <Button variant="default" onClick={open}>
      {t('Change password')}
    </Button>
  );
  return (
    <Section title={t('Password')} description={t('Changing it signs you out everywhere else.')} action={button}>
      {opened && (
        <FormDialog
          title={t('Change password')}
          schemas={defineForm({
            ...proofField(user, 'current'),
            password: { ...requiredText(t('New password')), writeOnly: true },
          })}
          submitLabel={t('Change')}
          onSubmit={(values) => changePassword(values).then(() => notifyDone(t('Password changed.')))}
          onClose={close}
        />
      )}
    </Section>
  );
}

const tokenForm = defineForm({
  name: { ...requiredText(t('Name')), description: t('What will use it.') },
  days: {
    title: t('Expires after'),
    type: ['integer', 'null'],
    minimum: 1,
    default: 90,
    description: t('Empty for never.'),
    ui: { suffix: 'days' },
  },
});

function Tokens() {
  const [opened, { open, close }] = useDisclosure();
  const [secret, setSecret] = useState<string>();
  const button = (
    <Button variant="default" onClick={open}>
      {t('New token')}
    </Button>
  );
  return (
    <Section title={t('API tokens')} description={t('A token lets a program do whatever you may do.')} action={button}>
      <TokenList owner="me" />
      {opened && (
        <FormDialog
          title={t('New token')}
          schemas={tokenForm}
          submitLabel={t('Create')}
          onSubmit={async (values) => setSecret((await createToken(values)).secret)}
          onClose={close}
        />
      )}
      {secret && (
        <SecretDialog
          title={t('Your new token')}
          message={t('Send it in the header Authorization: Bearer.')}
          secret={secret}
          onClose={() => setSecret(undefined)}
        />
      )}
    </Section>
  );
}
