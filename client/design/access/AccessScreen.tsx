import { Button, Group, Menu, NativeSelect, Text } from '@mantine/core';
import { IconEye, IconShieldLock } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useSearchParams } from 'react-router';
import type { UserGroup } from '../../../shared/accounts.ts';
import type { AccessDesign } from '../../../shared/design.ts';
import { textOf } from '../../../shared/values.ts';
import { inTreeOrder } from '../../admin/groups.ts';
import { NewButton } from '../../admin/parts.tsx';
import { usePreview } from '../../admin/usePreview.ts';
import { groupsQuery, saveEntry } from '../../api/access.ts';
import { accessDesignQuery } from '../../api/design.ts';
import { t } from '../../app/translate.ts';
import { defineForm, requiredText } from '../../edit/defineForm.ts';
import { FormDialog } from '../../edit/SchemaForm.tsx';
import { Loaded } from '../../ui/Loaded.tsx';
import { Notice } from '../../ui/Notice.tsx';
import { Page, Panel } from '../../ui/Page.tsx';
import { AccessMatrix } from './AccessMatrix.tsx';

const newGroupForm = defineForm({ name: requiredText(t('Name')) });

function PreviewMenu({ members }: { members: AccessDesign['members'] }) {
  const preview = usePreview();
  const [only] = members.length === 1 ? members : [];
  const button = (label: string, onClick?: () => void) => (
    <Button
      variant="default"
      leftSection={<IconEye size={16} aria-hidden />}
      disabled={members.length === 0}
      onClick={onClick}
    >
      {label}
    </Button>
  );
  if (only) return button(t('Preview as {name}', { name: only.name }), () => preview(only.id));
  return (
    <Menu position="bottom-end">
      <Menu.Target>{button(t('Preview as…'))}</Menu.Target>
      <Menu.Dropdown mah={320} style={{ overflowY: 'auto' }}>
        {members.map(({ id, name }) => (
          <Menu.Item key={id} onClick={() => preview(id)}>
            {name}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}

function GroupAccess({ group }: { group: UserGroup }) {
  return (
    <Loaded query={useQuery(accessDesignQuery(String(group.id)))}>
      {(access) =>
        access.isSuper ? (
          <Notice
            icon={IconShieldLock}
            title={t('Super users')}
            description={t('No rule holds back the members of this group.')}
          />
        ) : (
          <AccessMatrix group={group} access={access} />
        )
      }
    </Loaded>
  );
}

/** All that one group may reach: its tables, their columns and their rows. */
export function AccessScreen() {
  const [params, setParams] = useSearchParams();
  const query = useQuery(groupsQuery);
  const groups = inTreeOrder(query.data?.groups ?? []);
  const group = groups.find(({ id }) => String(id) === params.get('group')) ?? groups[0];
  const members = useQuery({ ...accessDesignQuery(String(group?.id)), enabled: group !== undefined }).data?.members;
  const [isAdding, setIsAdding] = useState(false);

  async function add(name: string) {
    const added: UserGroup = await (await saveEntry('groups', undefined, { name, parentId: null })).json();
    setParams({ group: String(added.id) });
  }

  return (
    <Page
      title={t('Access')}
      lead={t('What a group may see and change. These rules hold everywhere: screens, exports and the API.')}
      actions={
        <Group gap="xs">
          <PreviewMenu members={members ?? []} />
          <NewButton onClick={() => setIsAdding(true)}>{t('New group')}</NewButton>
        </Group>
      }
    >
      <Group gap="sm" align="flex-end">
        <NativeSelect
          label={t('Group')}
          miw={220}
          data={groups.map(({ id, name }) => ({ value: String(id), label: name }))}
          value={String(group?.id ?? '')}
          onChange={({ target }) => setParams({ group: target.value })}
        />
        <Text size="sm" c="dimmed" pb={8}>
          {members?.length === 0 && t('It has no members yet. Add them under Users.')}
        </Text>
      </Group>
      <Panel>
        <Loaded query={query}>{() => group && <GroupAccess key={group.id} group={group} />}</Loaded>
      </Panel>
      {isAdding && (
        <FormDialog
          title={t('New group')}
          schemas={newGroupForm}
          submitLabel={t('Save')}
          onSubmit={({ name }) => add(textOf(name))}
          onClose={() => setIsAdding(false)}
        />
      )}
    </Page>
  );
}
