import { Badge, Box, Drawer } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { UserAccount, UserGroup } from '../../shared/accounts.ts';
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
import { groupNames, groupsField } from './groups.ts';
import { NameButton, NewButton, RowMenu } from './parts.tsx';

function userForm(groups: UserGroup[], user: UserAccount | undefined) {
  return defineForm({
    username: requiredText('Username'),
    name: { title: 'Name', type: 'string' },
    email: {
      title: 'Email',
      type: 'string',
      description: 'Single sign-on finds the account by it.',
      ui: { widget: 'email' },
    },
    password: { title: 'Password', type: 'string', writeOnly: true },
    groups: groupsField(groups),
    ...(user && {
      ...localeFields(user),
      blocked: { title: 'Blocked', type: 'boolean', description: 'Signs the user out, and keeps them out.' },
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
    'Reset second factor':
      user.hasSecondFactor &&
      (() =>
        ask({
          title: `Reset the second factor of ${user.username}?`,
          message: ['Their password alone will sign them in, until they set up a new one.'],
          confirmLabel: 'Reset',
          run: () => resetSecondFactor(user.id),
        })),
    Remove: () =>
      ask({
        title: `Remove ${user.username}?`,
        message: ['This cannot be undone. To keep someone out for a while, block them instead.'],
        confirmLabel: 'Remove',
        run: () => removeEntry('users', user.id),
      }),
  });

  return (
    <Page
      title="Users"
      lead="What a user may do comes from their groups."
      actions={<NewButton onClick={() => setEditing({})}>New user</NewButton>}
    >
      <Panel>
        <Box px="md" pt="sm" pb={4}>
          <SearchBox label="Search users" value={search} onChange={(text) => setListing({ search: text, page: 1 })} />
        </Box>
        <Loaded query={query}>
          {({ users, total }) => (
            <>
              <ListTable
                label="Users"
                rows={users}
                empty="No users match."
                columns={{
                  Username: (user) => <NameButton onClick={() => setEditing({ user })}>{user.username}</NameButton>,
                  Name: ({ name }) => name,
                  Email: ({ email }) => email,
                  Groups: (user) => groups && groupNames(groups, user.groups),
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
          title={editing.user ? `Edit ${editing.user.username}` : 'New user'}
          schemas={userForm(groups, editing.user)}
          item={editing.user && { ...editing.user }}
          submitLabel="Save"
          onSubmit={(values) => saveEntry('users', editing.user?.id, values)}
          onClose={() => setEditing(undefined)}
        />
      )}
      {tokenOwner && (
        <Drawer
          opened
          onClose={() => setTokenOwner(undefined)}
          position="right"
          size={720}
          title={`API tokens of ${tokenOwner.username}`}
        >
          <TokenList owner={tokenOwner.id} />
        </Drawer>
      )}
      <ConfirmDialog question={question} />
    </Page>
  );
}

function signInOf({ blocked, hasPassword, hasSecondFactor }: UserAccount) {
  if (blocked) return <Badge color="red.9">Blocked</Badge>;
  if (!hasPassword) return 'No password';
  return hasSecondFactor ? 'Password and second factor' : 'Password';
}
