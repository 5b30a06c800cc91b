import { Button, Divider, Group, NativeSelect, Progress, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { LinkMatch, SiteDesign } from '../../shared/design.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { matchQuery, tableDesignQuery } from '../api/design.ts';
import { ApiError } from '../api/http.ts';
import { received, t } from '../app/translate.ts';
import type { FieldProps } from './FieldEditor.tsx';
import { useFocusWhen } from './parts.tsx';
import { useQuickSave } from './saving.tsx';
import { TableSelect } from './TableSelect.tsx';

function Matches({ match: { values, matches, isPartial, strays, mayRepeat } }: { match: LinkMatch }) {
  if (values === 0) return <Text size="sm">{t('The column has no values yet.')}</Text>;
  return (
    <>
      <Text size="sm">
        {isPartial
          ? t('{matches} of the first {values} values match.', { matches, values })
          : t('{matches} of {values} values match.', { matches, values })}
      </Text>
      <Progress aria-hidden value={(matches / values) * 100} color={matches === values ? 'teal' : 'yellow'} />
      {mayRepeat && (
        <Text size="xs" c="dimmed">
          {t('Nothing keeps that column unique. Where a value repeats, its first record is shown.')}
        </Text>
      )}
      {strays.length > 0 && (
        <Text size="xs" c="dimmed" lineClamp={3}>
          {t('No match for: {values}', { values: strays.join(', ') })}
        </Text>
      )}
    </>
  );
}

/** Links a column that has no foreign key, or accepts or rejects a suggestion, having seen how its values match. */
export function LinkEditor({ site, address, field, revision, step }: FieldProps & { site: SiteDesign }) {
  const { link, name: column } = field;
  const [chosen, setChosen] = useState<{ target?: ViewAddress; column?: string }>({});
  const first = useFocusWhen<HTMLSelectElement>(step === 'link');
  const save = useQuickSave(revision);
  const target = link?.target ?? chosen.target;
  const far = useQuery({ ...tableDesignQuery(target ?? address), enabled: target !== undefined && !link }).data;
  const columns = far?.linkable.filter(({ kind }) => kind === field.kind).map(({ name }) => name) ?? [];
  const targetColumn = link?.targetColumn ?? chosen.column ?? columns[0];
  const ends = { ...address, column, target: target ?? address, targetColumn: targetColumn ?? '' };
  const match = useQuery({
    ...matchQuery(ends),
    enabled: target !== undefined && targetColumn !== undefined && link?.source !== 'key',
  });
  if (field.settings.secret) return null;

  const button = (label: string, edit: Parameters<typeof save.mutate>[0], isMain = false) => (
    <Button
      variant={isMain ? 'filled' : 'default'}
      disabled={save.isPending || (isMain && !match.data)}
      onClick={() => save.mutate(edit, { onSuccess: () => setChosen({}) })}
    >
      {label}
    </Button>
  );
  const unlink = { kind: 'unlink', ...address, column } as const;
  return (
    <Stack gap="xs" pb="md" role="group" aria-label={t('Link')}>
      <Divider label={t('Link')} labelPosition="left" />
      {link ? (
        <Text size="sm">
          {link.source === 'suggested'
            ? t('Suggested: it links to {title}.', { title: link.title })
            : link.source === 'key'
              ? t('A foreign key links it to {title}.', { title: link.title })
              : t('It links to {title}.', { title: link.title })}{' '}
          {link.source === 'suggested' && received(link.reason ?? '')}
        </Text>
      ) : (
        <Group grow gap="xs" align="flex-start">
          <TableSelect
            ref={first}
            site={site}
            label={t('To the table')}
            blank={t('None')}
            value={target}
            onChange={(next) => setChosen({ target: next })}
          />
          {target && far && (
            <NativeSelect
              label={t('By its column')}
              data={columns}
              value={targetColumn}
              error={columns.length === 0 && t('It has no column of this type.')}
              onChange={(event) => setChosen({ target, column: event.target.value })}
            />
          )}
        </Group>
      )}
      <Stack gap={6} role="status">
        {match.data && <Matches match={match.data} />}
        {match.error && (
          <Text size="sm" c="var(--mantine-color-error)">
            {(match.error instanceof ApiError && match.error.fields.targetColumn) || match.error.message}
          </Text>
        )}
      </Stack>
      <Group justify="flex-end" gap="xs">
        {link?.source === 'declared' && button(t('Unlink'), unlink)}
        {link?.source === 'suggested' && button(t('Reject'), unlink)}
        {!link && !target && field.isRejected && button(t('Allow suggestions again'), { ...unlink, suggest: true })}
        {(link ? link.source === 'suggested' : target) &&
          button(link ? t('Accept') : t('Link the columns'), { kind: 'link', ...ends }, true)}
      </Group>
    </Stack>
  );
}
