import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { UserGroup } from '../../shared/accounts.ts';
import { groupsQuery, removeEntry, saveEntry } from '../api/access.ts';
import { defineForm, requiredText } from '../edit/defineForm.ts';
import { FormDialog } from '../edit/SchemaForm.tsx';
import { formatCount, formatNumber } from '../format/numbers.ts';
import { ConfirmDialog } from '../ui/ConfirmDialog.tsx';
import { ListTable } from '../ui/ListTable.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { useConfirmation } from '../ui/useConfirmation.ts';
import { groupOptions, inTreeOrder } from './groups.ts';
import { Indented, NameButton, NewButton, RowMenu } from './parts.tsx';

function groupForm(groups: UserGroup[], editedId = -1) {
  const parents = inTreeOrder(groups).filter(({ id, ancestors }) => ![id, ...ancestors].includes(editedId));
  return defineForm({
    name: requiredText('Name'),
    parentId: {
      title: 'Inside',
      oneOf: [{ const: null, title: '' }, ...groupOptions(parents)],
      ui: { placeholder: 'No other group' },
    },
  });
}

export function GroupsScreen() {
  const query = useQuery(groupsQuery);
  const [editing, setEditing] = useState<{ group?: UserGroup }>();
  const { question, ask } = useConfirmation();

  const remove = ({ id, name, members }: UserGroup & { members: number }) =>
    ask({
      title: `Remove ${name}?`,
      message: [`It has ${formatCount(members, { one: 'member', many: 'members' })}. Its rules go with it, for good.`],
      confirmLabel: 'Remove',
      run: () => removeEntry('groups', id),
    });

  return (
    <Page
      title="Groups"
      lead="A group inherits the permissions of the group that it is inside."
      actions={<NewButton onClick={() => setEditing({})}>New group</NewButton>}
    >
      <Panel>
        <Loaded query={query}>
          {({ groups }) => (
            <ListTable
              label="Groups"
              rows={inTreeOrder(groups)}
              empty="There are no groups."
              columns={{
                Name: (group) => (
                  <Indented depth={group.ancestors.length}>
                    <NameButton onClick={() => setEditing({ group })}>{group.name}</NameButton>
                  </Indented>
                ),
                Members: ({ members }) => formatNumber(members),
              }}
              actions={(group) => (
                <RowMenu
                  name={group.name}
                  actions={{ Edit: () => setEditing({ group }), Remove: () => remove(group) }}
                />
              )}
            />
          )}
        </Loaded>
      </Panel>
      {editing && query.data && (
        <FormDialog
          title={editing.group ? `Edit ${editing.group.name}` : 'New group'}
          schemas={groupForm(query.data.groups, editing.group?.id)}
          item={editing.group && { ...editing.group }}
          submitLabel="Save"
          onSubmit={(values) => saveEntry('groups', editing.group?.id, values)}
          onClose={() => setEditing(undefined)}
        />
      )}
      <ConfirmDialog question={question} />
    </Page>
  );
}
