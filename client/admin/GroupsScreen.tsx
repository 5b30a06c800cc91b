import { useQuery } from '@tanstack/react-query';
import type { UserGroup } from '../../shared/accounts.ts';
import { groupsQuery } from '../api/access.ts';
import { plural, t } from '../app/translate.ts';
import { defineForm, requiredText } from '../edit/defineForm.ts';
import { formatNumber } from '../format/numbers.ts';
import { EntriesScreen } from './EntriesScreen.tsx';
import { groupOptions, inTreeOrder } from './groups.ts';
import { Indented } from './parts.tsx';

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
  return (
    <EntriesScreen
      kind="groups"
      texts={{
        title: t('Groups'),
        lead: t('A group inherits the permissions of the group that it is inside.'),
        add: t('New group'),
        empty: t('There are no groups.'),
      }}
      query={query}
      rowsOf={({ groups }) => inTreeOrder(groups)}
      columns={(nameOf) => ({
        [t('Name')]: (group) => <Indented depth={group.ancestors.length}>{nameOf(group)}</Indented>,
        [t('Members')]: ({ members }) => formatNumber(members),
      })}
      formOf={(group) => query.data && groupForm(query.data.groups, group?.id)}
      valuesOf={({ name, parentId }) => ({ name, parentId })}
      warningFor={({ members }) =>
        plural(
          members,
          'It has 1 member. Its rules go with it, for good.',
          'It has {count} members. Its rules go with it, for good.',
        )
      }
    />
  );
}
