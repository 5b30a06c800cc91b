import { useQuery } from '@tanstack/react-query';
import { groupsQuery, levelsQuery } from '../api/access.ts';
import { t } from '../app/translate.ts';
import { defineForm, requiredText } from '../edit/defineForm.ts';
import { EntriesScreen } from './EntriesScreen.tsx';
import { groupNames, groupsField } from './groups.ts';

export function LevelsScreen() {
  const query = useQuery(levelsQuery);
  const groups = useQuery(groupsQuery).data?.groups;
  return (
    <EntriesScreen
      kind="levels"
      texts={{
        title: t('View levels'),
        lead: t('Where a view restricts its rows by level, a record is shown only to the groups of its level.'),
        add: t('New level'),
        empty: t('There are no view levels.'),
      }}
      query={query}
      rowsOf={({ levels }) => levels}
      columns={(nameOf) => ({
        [t('Name')]: nameOf,
        [t('Groups')]: (level) => groups && groupNames(groups, level.groups),
        [t('Stored as')]: ({ id }) => id,
      })}
      formOf={() =>
        groups &&
        defineForm({
          name: requiredText(t('Name')),
          groups: groupsField(groups, t('The groups inside these count too.')),
        })
      }
      valuesOf={(level) => ({ name: level.name, groups: level.groups })}
      warningFor={() => t('Its groups will no longer see the records that have this level. This cannot be undone.')}
    />
  );
}
