import { Button, Drawer, Group, Stack, Text, TextInput, Title } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { IconChevronLeft } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { VersionOptions } from '../../shared/description.ts';
import type { RecordVersion } from '../../shared/replies.ts';
import { isJsonObject, textOf, type Json } from '../../shared/values.ts';
import { historyQuery, restoreVersion } from '../api/history.ts';
import { refreshDataAndForms } from '../api/queries.ts';
import { t } from '../app/translate.ts';
import type { View } from '../app/view.ts';
import { formatInstant, userZone, wallClockToInstant } from '../format/dates.ts';
import { formatBytes } from '../format/numbers.ts';
import { Loaded } from '../ui/Loaded.tsx';
import { notifyFailure } from '../ui/notify.ts';
import { toolProps } from '../ui/toolProps.tsx';
import { useReturnFocus } from '../ui/useReturnFocus.ts';
import { EraseHistory } from './EraseHistory.tsx';
import classes from './history.module.css';
import { RecordVersionView } from './RecordVersionView.tsx';
import { notifyChange } from './undo.tsx';

interface HistoryDrawerProps {
  view: View;
  id: string;
  dirty: boolean;
  onClose: () => void;
}

export function HistoryDrawer({ view: { address, meta }, id, dirty, onClose }: HistoryDrawerProps) {
  useReturnFocus();
  const query = useQuery({ ...historyQuery(address, id), staleTime: 0 });
  const [shown, setShown] = useState<VersionOptions>();
  const restore = useMutation({
    mutationFn: (number: number) => restoreVersion(address, id, number),
    onSuccess: async ({ changeId }, number) => {
      onClose();
      await refreshDataAndForms();
      notifyChange(t('Version {number} restored.', { number }), changeId);
    },
    onError: (error) => notifyFailure(t('Not restored'), error),
  });

  const list = (versions: RecordVersion[]) => (
    <Stack gap="sm">
      <AsOfForm onShow={(at) => setShown({ at })} />
      {dirty && meta.acl.loadhistory && (
        <Text size="sm" c="dimmed">
          {t('Save or discard your changes before restoring a version.')}
        </Text>
      )}
      {versions.map((version, index) => (
        <VersionCard key={version.number} version={version} current={index === 0}>
          <Button variant="default" size="compact-sm" onClick={() => setShown({ number: version.number })}>
            {t('View')}
          </Button>
          {index > 0 && meta.acl.loadhistory && (
            <Button
              variant="default"
              size="compact-sm"
              disabled={dirty || restore.isPending}
              onClick={() => restore.mutate(version.number)}
            >
              {t('Restore')}
            </Button>
          )}
        </VersionCard>
      ))}
      <EraseHistory address={address} id={id} />
    </Stack>
  );

  return (
    <Drawer opened onClose={onClose} position="right" size={560} title={t('History')}>
      {shown ? (
        <>
          <Button {...toolProps(IconChevronLeft)} ms={-8} autoFocus onClick={() => setShown(undefined)}>
            {t('All versions')}
          </Button>
          <Title order={3} fz="md" my="xs">
            {shown.at
              ? t('As of {time}', { time: formatInstant(shown.at) })
              : t('Version {number}', { number: shown.number ?? 0 })}
          </Title>
          <RecordVersionView address={address} id={id} version={shown} />
        </>
      ) : (
        <Loaded query={query}>{({ versions }) => list(versions)}</Loaded>
      )}
    </Drawer>
  );
}

function AsOfForm({ onShow }: { onShow: (instant: string) => void }) {
  const [wallClock, setWallClock] = useInputState('');
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        onShow(wallClockToInstant(wallClock));
      }}
    >
      <Group gap="xs" align="flex-end">
        <TextInput
          label={t('As of ({zone})', { zone: userZone() })}
          type="datetime-local"
          max="9999-12-31T23:59"
          flex={1}
          required
          withAsterisk={false}
          value={wallClock}
          onChange={setWallClock}
        />
        <Button type="submit" variant="default">
          {t('Show')}
        </Button>
      </Group>
    </form>
  );
}

function describeChange(
  kind: RecordVersion['kind'],
  { username, at, undone }: NonNullable<RecordVersion['change']>,
): string {
  const values = { name: username ?? t('a program'), time: formatInstant(at) };
  const text = {
    original: '',
    created: t('Created by {name}, {time}', values),
    changed: t('Changed by {name}, {time}', values),
    deleted: t('Deleted by {name}, {time}', values),
  }[kind];
  return undone ? t('{change} (undone)', { change: text }) : text;
}

function VersionCard({
  version,
  current,
  children,
}: {
  version: RecordVersion;
  current: boolean;
  children: ReactNode;
}) {
  const { number, kind, change, differences, links } = version;
  return (
    <article className={classes.version} aria-label={t('Version {number}', { number })}>
      <Group justify="space-between" align="flex-start" wrap="nowrap">
        <div>
          <Text size="sm" fw={600}>
            {current ? t('Version {number} (current)', { number }) : t('Version {number}', { number })}
          </Text>
          <Text size="xs" c="dimmed">
            {change ? describeChange(kind, change) : t('As it was before any recorded change')}
          </Text>
        </div>
        {kind !== 'deleted' && (
          <Group gap={6} wrap="nowrap">
            {children}
          </Group>
        )}
      </Group>
      {differences.length + links.length > 0 && (
        <dl className={classes.differences}>
          {differences.map(({ field, label, before, after }) => (
            <Difference key={field} label={label} removed={wordsFor(before)} added={wordsFor(after)} />
          ))}
          {links.map(({ label, added, removed }) => (
            <Difference key={label} label={label} removed={removed.join(', ')} added={added.join(', ')} />
          ))}
        </dl>
      )}
    </article>
  );
}

function wordsFor(value: Json): string {
  if (typeof value === 'boolean') return value ? t('Yes') : t('No');
  if (isJsonObject(value) && typeof value.$size === 'number') return formatBytes(value.$size);
  return value === '' ? t('(empty)') : textOf(value);
}

function Difference({ label, removed, added }: { label: string; removed: string; added: string }) {
  return (
    <>
      <dt>{label}</dt>
      <dd>
        {removed && <del>{removed}</del>} {added && <ins>{added}</ins>}
      </dd>
    </>
  );
}
