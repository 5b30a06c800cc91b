import { Box, Button } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { UserAccount } from '../../shared/accounts.ts';
import { accountQuery, changePassword, createToken, saveAccount } from '../api/access.ts';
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

export function AccountScreen() {
  const query = useQuery(accountQuery);
  return (
    <Page title="Your account">
      <Loaded query={query}>
        {(user) => (
          <>
            <Profile user={user} />
            <Password user={user} />
            <SecondFactor user={user} />
            <Tokens />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Profile({ user }: { user: UserAccount }) {
  return (
    <Section title="Profile" description={`You sign in as ${user.username}.`}>
      <Box px="md" pb="md">
        <SchemaForm
          schemas={defineForm({ name: requiredText('Name'), ...localeFields(user) })}
          item={{ ...user }}
          submitLabel="Save profile"
          onSubmit={(values) => saveAccount(values).then(() => notifyDone('Profile saved.'))}
        />
      </Box>
    </Section>
  );
}

function Password({ user }: { user: UserAccount }) {
  const [opened, { open, close }] = useDisclosure();
  const button = (
    <Button variant="default" onClick={open}>
      Change password
    </Button>
  );
  return (
    <Section title="Password" description="Changing it signs you out everywhere else." action={button}>
      {opened && (
        <FormDialog
          title="Change password"
          schemas={defineForm({
            ...proofField(user, 'current'),
            password: { ...requiredText('New password'), writeOnly: true },
          })}
          submitLabel="Change"
          onSubmit={(values) => changePassword(values).then(() => notifyDone('Password changed.'))}
          onClose={close}
        />
      )}
    </Section>
  );
}

const tokenForm = defineForm({
  name: { ...requiredText('Name'), description: 'What will use it.' },
  days: {
    title: 'Expires after',
    type: ['integer', 'null'],
    minimum: 1,
    default: 90,
    description: 'Empty for never.',
    ui: { suffix: 'days' },
  },
});

function Tokens() {
  const [opened, { open, close }] = useDisclosure();
  const [secret, setSecret] = useState<string>();
  const button = (
    <Button variant="default" onClick={open}>
      New token
    </Button>
  );
  return (
    <Section title="API tokens" description="A token lets a program do whatever you may do." action={button}>
      <TokenList owner="me" />
      {opened && (
        <FormDialog
          title="New token"
          schemas={tokenForm}
          submitLabel="Create"
          onSubmit={async (values) => setSecret((await createToken(values)).secret)}
          onClose={close}
        />
      )}
      {secret && (
        <SecretDialog
          title="Your new token"
          message="Send it in the header Authorization: Bearer."
          secret={secret}
          onClose={() => setSecret(undefined)}
        />
      )}
    </Section>
  );
}
