import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { UserGroup } from '../../shared/accounts.ts';
import { groupsQuery, removeEntry, saveEntry } from '../api/access.ts';
import { defineForm, requiredText } from '../edit/defineForm.ts';
import { FormDialog } from '../edit/SchemaForm.tsx';
import { formatNumber } from '../format/numbers.ts';
import { ConfirmDialog } from '../ui/ConfirmDialog.tsx';
import { ListTable } from '../ui/ListTable.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { useConfirmation } from '../ui/useConfirmation.ts';
import { groupOptions, inTreeOrder } from './groups.ts';
import { Indented, NameButton, NewButton, RowMenu } from './parts.tsx';
import { plural, t } from '../translate.ts';

function groupForm(groups: UserGroup[], editedId = -1) {
  const parents = inTreeOrder(groups).filter(({ id, ancestors }) => ![id, ...ancestors].includes(editedId));
  return defineForm({
    name: requiredText(t('Name')),
    parentId: {
      title: t('Inside'),
      oneOf: [{ const: null, title: '' }, ...groupOptions(parents)],
      ui: { placeholder: t('No other group') },
    },
  });
}

export function GroupsScreen() {
  const query = useQuery(groupsQuery);
  const [editing, setEditing] = useState<{ group?: UserGroup }>();
  const { question, ask } = useConfirmation();

  const remove = ({ id, name, members }: UserGroup & { members: number }) =>
    ask({
      title: t('Remove {name}?', { name }),
      message: [
        plural(
          members,
          'It has 1 member. Its rules go with it, for good.',
          'It has {count} members. Its rules go with it, for good.',
        ),
      ],
      confirmLabel: t('Remove'),
      run: () => removeEntry('groups', id),
    });

  return (
    <Page
      title={t('Groups')}
      lead={t('A group inherits the permissions of the group that it is inside.')}
      actions={<NewButton onClick={() => setEditing({})}>{t('New group')}</NewButton>}
    >
      <Panel>
        <Loaded query={query}>
          {({ groups }) => (
            <ListTable
              label={t('Groups')}
              rows={inTreeOrder(groups)}
              empty={t('There are no groups.')}
              columns={{
                [t('Name')]: (group) => (
                  <Indented depth={group.ancestors.length}>
                    <NameButton onClick={() => setEditing({ group })}>{group.name}</NameButton>
                  </Indented>
                ),
                [t('Members')]: ({ members }) => formatNumber(members),
              }}
              actions={(group) => (
                <RowMenu
                  name={group.name}
                  actions={{ [t('Edit')]: () => setEditing({ group }), [t('Remove')]: () => remove(group) }}
                />
              )}
            />
          )}
        </Loaded>
      </Panel>
      {editing && query.data && (
        <FormDialog
          title={editing.group ? t('Edit {name}', { name: editing.group.name }) : t('New group')}
          schemas={groupForm(query.data.groups, editing.group?.id)}
          item={editing.group && { ...editing.group }}
          submitLabel={t('Save')}
          onSubmit={(values) => saveEntry('groups', editing.group?.id, values)}
          onClose={() => setEditing(undefined)}
        />
      )}
      <ConfirmDialog question={question} />
    </Page>
  );
}
