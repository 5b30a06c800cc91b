import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ViewLevel } from '../../shared/accounts.ts';
import { groupsQuery, levelsQuery, removeEntry, saveEntry } from '../api/access.ts';
import { defineForm, requiredText } from '../edit/defineForm.ts';
import { FormDialog } from '../edit/SchemaForm.tsx';
import { ConfirmDialog } from '../ui/ConfirmDialog.tsx';
import { ListTable } from '../ui/ListTable.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { useConfirmation } from '../ui/useConfirmation.ts';
import { groupNames, groupsField } from './groups.ts';
import { NameButton, NewButton, RowMenu } from './parts.tsx';
import { t } from '../translate.ts';

export function LevelsScreen() {
  const query = useQuery(levelsQuery);
  const groups = useQuery(groupsQuery).data?.groups;
  const [editing, setEditing] = useState<{ level?: ViewLevel }>();
  const { question, ask } = useConfirmation();

  const remove = ({ id, name }: ViewLevel) =>
    ask({
      title: t('Remove {name}?', { name }),
      message: [t('Its groups will no longer see the records that have this level. This cannot be undone.')],
      confirmLabel: t('Remove'),
      run: () => removeEntry('levels', id),
    });

  return (
    <Page
      title={t('View levels')}
      lead={t('Where a view restricts its rows by level, a record is shown only to the groups of its level.')}
      actions={<NewButton onClick={() => setEditing({})}>{t('New level')}</NewButton>}
    >
      <Panel>
        <Loaded query={query}>
          {({ levels }) => (
            <ListTable
              label={t('View levels')}
              rows={levels}
              empty={t('There are no view levels.')}
              columns={{
                [t('Name')]: (level) => <NameButton onClick={() => setEditing({ level })}>{level.name}</NameButton>,
                [t('Groups')]: (level) => groups && groupNames(groups, level.groups),
                [t('Stored as')]: ({ id }) => id,
              }}
              actions={(level) => (
                <RowMenu
                  name={level.name}
                  actions={{ [t('Edit')]: () => setEditing({ level }), [t('Remove')]: () => remove(level) }}
                />
              )}
            />
          )}
        </Loaded>
      </Panel>
      {editing && groups && (
        <FormDialog
          title={editing.level ? t('Edit {name}', { name: editing.level.name }) : t('New level')}
          schemas={defineForm({
            name: requiredText(t('Name')),
            groups: groupsField(groups, t('The groups inside these count too.')),
          })}
          item={editing.level && { ...editing.level }}
          submitLabel={t('Save')}
          onSubmit={(values) => saveEntry('levels', editing.level?.id, values)}
          onClose={() => setEditing(undefined)}
        />
      )}
      <ConfirmDialog question={question} />
    </Page>
  );
}
