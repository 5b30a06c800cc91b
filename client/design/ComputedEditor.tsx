import { Group, Input, NativeSelect, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { Suspense } from 'react';
import type { ComputedDesign } from '../../shared/design.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { textOf } from '../../shared/values.ts';
import { previewQuery } from '../api/design.ts';
import { fieldsQuery } from '../api/grid.ts';
import { ApiError } from '../api/http.ts';
import { t } from '../app/translate.ts';
import { parentOf } from '../browse/usableState.ts';
import classes from './design.module.css';
import { createDrafts } from './drafts.ts';
import { FilterList } from './FilterList.tsx';
import { FormulaInput } from './FormulaInput.tsx';
import { BackButton, DangerLink } from './parts.tsx';
import { DraftForm, useQuickSave } from './saving.tsx';

const useComputedDraft = createDrafts<ComputedDesign>();
const TYPING_PAUSE_MS = 300;

export const NEW_COMPUTED: ComputedDesign = { name: '', label: '', formula: '', path: '', filters: [] };

const nameFor = (label: string) =>
  label
    .trim()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '_')
    .replace(/^_|_$/g, '');

function Preview({ address, computed }: { address: ViewAddress; computed: ComputedDesign }) {
  const [{ formula, path, filters }] = useDebouncedValue(computed, TYPING_PAUSE_MS);
  const { data, error } = useQuery({
    ...previewQuery(address, { formula, path, filters }),
    enabled: formula.trim() + path !== '',
  });
  return (
    <Stack className={classes.shelf} gap={4} px="sm" mih={148} role="status" aria-label={t('Preview')}>
      <Text size="xs" c="dimmed" fw={500}>
        {t('Preview')}
      </Text>
      {error && <Text size="sm">{(error instanceof ApiError && error.fields.formula) || error.message}</Text>}
      {data?.rows.map(({ label, value }, index) => (
        <Group key={index} justify="space-between" wrap="nowrap" fz={13}>
          <span className={classes.title}>{label}</span>
          <Text span inherit fw={600} maw="60%" truncate>
            {value === null ? '—' : textOf(value)}
          </Text>
        </Group>
      ))}
    </Stack>
  );
}

interface ComputedEditorProps {
  address: ViewAddress;
  stored: ComputedDesign;
  revision: number;
  onClose: () => void;
}

export function ComputedEditor({ address, stored, revision, onClose }: ComputedEditorProps) {
  const draft = useComputedDraft([address, stored.name], stored, revision);
  const remove = useQuickSave(revision);
  const { name, label, formula, path, filters } = draft.value;
  const change = (changes: Partial<ComputedDesign>) => draft.set({ ...draft.value, ...changes });
  const relation = parentOf(path);
  const lists = useQuery(fieldsQuery(address, '')).data?.fields.filter(({ rollsUp }) => rollsUp) ?? [];
  const figures = useQuery({ ...fieldsQuery(address, relation), enabled: path !== '' }).data?.fields ?? [];
  const target = lists.find(({ rollsUp }) => rollsUp === relation)?.column.target;
  const titles = new Map([[path, path], ...figures.map(({ column, title }) => [column.name, title] as const)]);
  const edit = { kind: 'computed', ...address, name: stored.name || undefined } as const;
  return (
    <>
      <BackButton
        label={t('All fields')}
        title={stored.label || stored.name || t('Computed field')}
        onClick={onClose}
      />
      <DraftForm
        label={t('Computed field')}
        draft={draft}
        edit={{ ...edit, computed: { ...draft.value, name: name || nameFor(label) } }}
        onSaved={onClose}
      >
        {(errors) => (
          <>
            <Group grow gap="xs" align="flex-start">
              <TextInput
                label={t('Label')}
                value={label}
                onChange={({ target: input }) => change({ label: input.value })}
              />
              <TextInput
                label={t('Name')}
                placeholder={nameFor(label)}
                value={name}
                error={errors.name}
                onChange={({ target: input }) => change({ name: input.value })}
              />
            </Group>
            <NativeSelect
              label={t('Computed from')}
              data={[
                { value: '', label: t('Formula') },
                ...lists.map(({ rollsUp = '', title }) => ({
                  value: rollsUp,
                  label: t('Totals of {name}', { name: title }),
                })),
              ]}
              value={relation}
              onChange={({ target: { value } }) => change({ path: value && `${value}.$count`, filters: [] })}
            />
            {path === '' ? (
              <FormulaInput address={address} value={formula} onChange={(text) => change({ formula: text })} />
            ) : (
              <NativeSelect
                label={t('Figure')}
                data={[...titles].map(([value, title]) => ({ value, label: title }))}
                value={path}
                onChange={({ target: input }) => change({ path: input.value })}
              />
            )}
            {target && (
              <Input.Wrapper
                label={filters.length > 0 ? t('Only rows where all of this holds') : t('All rows')}
                labelElement="div"
              >
                <Stack gap={6}>
                  <Suspense>
                    <FilterList
                      key={relation}
                      table={target}
                      rows={filters}
                      onChange={(next) => change({ filters: next })}
                    />
                  </Suspense>
                </Stack>
              </Input.Wrapper>
            )}
            <Preview address={address} computed={draft.value} />
            <Text size="xs" c="dimmed">
              {t('Once it is saved, the grid offers it under Columns.')}
            </Text>
          </>
        )}
      </DraftForm>
      {stored.name !== '' && (
        <DangerLink onClick={() => remove.mutate(edit, { onSuccess: onClose })}>
          {t('Remove {name}', { name: stored.label || stored.name })}
        </DangerLink>
      )}
    </>
  );
}
