import {
  ActionIcon,
  Autocomplete,
  Button,
  Checkbox,
  Divider,
  Group,
  Input,
  MultiSelect,
  SimpleGrid,
  Stack,
  Text,
  TextInput,
} from '@mantine/core';
import { Suspense } from 'react';
import { iconNames, type TableDesign, type TableSettings } from '../../shared/design.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { useView } from '../api/hooks.ts';
import { received, t } from '../app/translate.ts';
import { defaultState, writeState } from '../browse/browseState.ts';
import { useBrowseState } from '../browse/useBrowseState.ts';
import { NamedIcon } from '../ui/NamedIcon.tsx';
import { changesOf, createDrafts } from './drafts.ts';
import { DraftForm, useQuickSave } from './saving.tsx';

const useTableDraft = createDrafts<TableSettings>();

interface TableProps {
  table: TableDesign;
  address: ViewAddress;
}

/** The grid's own controls are the editor: what it shows now becomes how it opens. */
function GridDefaults({ table, address }: TableProps) {
  const view = useView(address);
  const { state, show } = useBrowseState(view);
  const save = useQuickSave(table.revision);
  const { columns, pinned, totals, sort, groupBy, pageSize, where } = state;
  const filters = writeState({ ...defaultState(view.meta), filters: state.filters, where }, view.meta).toString();
  const grid = { columns, pinned, totals, sort, groupBy, pageSize, filters };
  return (
    <Button
      variant="default"
      loading={save.isPending}
      onClick={() => save.mutate({ kind: 'grid', ...address, grid }, { onSuccess: () => show(filters, true) })}
    >
      {t('Make this the standard view')}
    </Button>
  );
}

export function TableEditor({ table, address, isOnGrid }: TableProps & { isOnGrid: boolean }) {
  const draft = useTableDraft(address, table.settings, table.revision);
  const settings = draft.value;
  const change = (changes: Partial<TableSettings>) => draft.set({ ...settings, ...changes });
  const tasks = table.buttons.map(({ task }) => task);
  return (
    <>
      <DraftForm label={t('Table')} draft={draft} edit={{ kind: 'table', ...address, settings: changesOf(draft) }}>
        {() => (
          <>
            <TextInput
              label={t('Title')}
              placeholder={table.settings.title ? undefined : table.title}
              value={settings.title}
              onChange={({ target }) => change({ title: target.value })}
            />
            <Input.Wrapper label={t('Icon')} labelElement="div">
              <Group gap={2} role="group" aria-label={t('Icon')}>
                {iconNames.map((name) => {
                  const isChosen = name === (settings.icon || 'table');
                  return (
                    <ActionIcon
                      key={name}
                      size={32}
                      variant={isChosen ? 'filled' : 'subtle'}
                      color={isChosen ? undefined : 'gray'}
                      aria-label={name}
                      aria-pressed={isChosen}
                      onClick={() => change({ icon: name === 'table' ? '' : name })}
                    >
                      <NamedIcon name={name} />
                    </ActionIcon>
                  );
                })}
              </Group>
            </Input.Wrapper>
            <Autocomplete
              label={t('Title of a record')}
              description={t('A field, or text with fields in braces: {example}', {
                example: '{first_name} {last_name}',
              })}
              placeholder={t('Automatic')}
              data={table.searchable.map(({ path }) => path)}
              value={settings.recordTitle}
              onChange={(recordTitle) => change({ recordTitle })}
            />
            <MultiSelect
              label={t('Searched fields')}
              searchable
              data={table.searchable.map(({ path, title }) => ({ value: path, label: title }))}
              value={settings.searched}
              onChange={(searched) => change({ searched })}
            />
            <Checkbox.Group
              label={t('Toolbar buttons')}
              value={tasks.filter((task) => !settings.hiddenButtons.includes(task))}
              onChange={(shown) => change({ hiddenButtons: tasks.filter((task) => !shown.includes(task)) })}
            >
              <SimpleGrid cols={2} spacing="xs" mt={4}>
                {table.buttons.map(({ task, label }) => (
                  <Checkbox key={task} value={task} label={received(label)} />
                ))}
              </SimpleGrid>
            </Checkbox.Group>
          </>
        )}
      </DraftForm>
      <Stack gap="xs" pb="md">
        <Divider label={t('Standard view')} labelPosition="left" />
        <Text size="sm" c="dimmed">
          {t(
            'Choose the columns, sorting, filters and grouping in the grid. Then make that what everybody starts with.',
          )}
        </Text>
        <Suspense>{isOnGrid && <GridDefaults table={table} address={address} />}</Suspense>
      </Stack>
    </>
  );
}
