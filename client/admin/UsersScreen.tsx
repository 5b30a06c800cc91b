import { Badge, Box, Drawer } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { UserAccount, UserGroup } from '../../shared/accounts.ts';
import { textOf } from '../../shared/values.ts';
import { localeFields } from '../account/fields.ts';
import { TokenList } from '../account/TokenList.tsx';
import { groupsQuery, removeEntry, resetSecondFactor, saveEntry, usersQuery } from '../api/access.ts';
import { SearchBox } from '../browse/SearchBox.tsx';
import { defineForm, requiredText } from '../edit/defineForm.ts';
import { FormDialog } from '../edit/SchemaForm.tsx';
import { ConfirmDialog } from '../ui/ConfirmDialog.tsx';
import { ListPager, ListTable } from '../ui/ListTable.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { useConfirmation } from '../ui/useConfirmation.ts';
import { readAttributes, writeAttributes } from './attributes.ts';
import { groupNames, groupsField } from './groups.ts';
import { NameButton, NewButton, RowMenu } from './parts.tsx';
import { t } from '../app/translate.ts';

function userForm(groups: UserGroup[], user: UserAccount | undefined) {
  return defineForm({
    username: requiredText(t('Username')),
    name: { title: t('Name'), type: 'string' },
    email: {
      title: t('Email'),
      type: 'string',
      description: t('Single sign-on finds the account by it.'),
      ui: { widget: 'email' },
    },
    password: { title: t('Password'), type: 'string', writeOnly: true },
    ...(user && {
      keepTokens: {
        title: t('Keep their API tokens'),
        type: 'boolean',
        description: t('Otherwise a new password ends them.'),
      },
    }),
    groups: groupsField(groups),
    attributes: {
      title: t('Attributes'),
      type: 'string',
      description: t('For rules on rows. One on each line, such as: {example}', { example: 'region = north' }),
      ui: { widget: 'textarea', rows: 2 },
    },
    ...(user && {
      ...localeFields(user),
      blocked: { title: t('Blocked'), type: 'boolean', description: t('Signs the user out, and keeps them out.') },
    }),
  });
}

export function UsersScreen() {
  const [{ search, page }, setListing] = useState({ search: '', page: 1 });
  const query = useQuery(usersQuery(search, page));
  const groups = useQuery(groupsQuery).data?.groups;
  const [editing, setEditing] = useState<{ user?: UserAccount }>();
  const [tokenOwner, setTokenOwner] = useState<UserAccount>();
  const { question, ask } = useConfirmation();

  const actionsFor = (user: UserAccount) => ({
    Edit: () => setEditing({ user }),
    'API tokens': () => setTokenOwner(user),
    [t('Reset second factor')]:
      user.hasSecondFactor &&
      (() =>
        ask({
          title: t('Reset the second factor of {name}?', { name: user.username }),
          message: [t('Their password alone will sign them in, until they set up a new one.')],
          confirmLabel: t('Reset'),
          run: () => resetSecondFactor(user.id),
        })),
    Remove: () =>
      ask({
        title: t('Remove {name}?', { name: user.username }),
        message: [t('This cannot be undone. To keep someone out for a while, block them instead.')],
        confirmLabel: t('Remove'),
        run: () => removeEntry('users', user.id),
      }),
  });

  return (
    <Page
      title={t('Users')}
      lead={t('What a user may do comes from their groups.')}
      actions={<NewButton onClick={() => setEditing({})}>{t('New user')}</NewButton>}
    >
      <Panel>
        <Box px="md" pt="sm" pb={4}>
          <SearchBox
            label={t('Search users')}
            value={search}
            onChange={(text) => setListing({ search: text, page: 1 })}
          />
        </Box>
        <Loaded query={query}>
          {({ users, total }) => (
            <>
              <ListTable
                label={t('Users')}
                rows={users}
                empty={t('No users match.')}
                columns={{
                  [t('Username')]: (user) => (
                    <NameButton onClick={() => setEditing({ user })}>{user.username}</NameButton>
                  ),
                  [t('Name')]: ({ name }) => name,
                  [t('Email')]: ({ email }) => email,
                  [t('Groups')]: (user) => groups && groupNames(groups, user.groups),
                  'Sign-in': signInOf,
                }}
                actions={(user) => <RowMenu name={user.username} actions={actionsFor(user)} />}
              />
              <ListPager page={page} total={total} onChange={(next) => setListing({ search, page: next })} />
            </>
          )}
        </Loaded>
      </Panel>
      {editing && groups && (
        <FormDialog
          title={editing.user ? t('Edit {name}', { name: editing.user.username }) : t('New user')}
          schemas={userForm(groups, editing.user)}
          item={editing.user && { ...editing.user, attributes: writeAttributes(editing.user.attributes) }}
          submitLabel={t('Save')}
          onSubmit={async ({ attributes, ...values }) =>
            saveEntry('users', editing.user?.id, {
              ...values,
              ...(attributes !== undefined && { attributes: readAttributes(textOf(attributes)) }),
            })
          }
          onClose={() => setEditing(undefined)}
        />
      )}
      {tokenOwner && (
        <Drawer
          opened
          onClose={() => setTokenOwner(undefined)}
          position="right"
          size={720}
          title={t('API tokens of {name}', { name: tokenOwner.username })}
        >
          <TokenList owner={tokenOwner.id} />
        </Drawer>
      )}
      <ConfirmDialog question={question} />
    </Page>
  );
}

function signInOf({ blocked, hasPassword, hasSecondFactor }: UserAccount) {
  if (blocked) return <Badge color="red.9">{t('Blocked')}</Badge>;
  if (!hasPassword) return t('No password');
  return hasSecondFactor ? t('Password and second factor') : t('Password');
}
