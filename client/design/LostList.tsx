import { Alert, Button, Group, NativeSelect, Text } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { LostSettings, SiteDesign } from '../../shared/design.ts';
import { t } from '../app/translate.ts';
import { useQuickSave } from './saving.tsx';

function Lost({
  lost: { component, model, column, isGuard, candidates },
  revision,
}: {
  lost: LostSettings;
  revision: number;
}) {
  const [to, setTo] = useInputState('');
  const save = useQuickSave(revision);
  const edit = { kind: 'repoint', component, model, column } as const;
  return (
    <Alert
      color={isGuard ? 'red' : 'yellow'}
      styles={{ title: { color: 'var(--mantine-color-text)' } }}
      mb="sm"
      p="sm"
      icon={<IconAlertTriangle aria-hidden />}
      title={t('{name} is gone', { name: column === undefined ? model : `${model}.${column}` })}
    >
      <Text size="sm">
        {isGuard
          ? t('An access rule names it. Until that is settled, those whom it held back are kept out.')
          : t('Its settings have no effect. If it was renamed, they can follow it.')}
      </Text>
      <NativeSelect my="xs" label={t('Its new name')} data={['', ...candidates]} value={to} onChange={setTo} />
      <Group justify="flex-end" gap="xs">
        <Button size="xs" variant="default" disabled={save.isPending} onClick={() => save.mutate(edit)}>
          {t('Remove its settings')}
        </Button>
        <Button size="xs" disabled={to === '' || save.isPending} onClick={() => save.mutate({ ...edit, to })}>
          {t('Move its settings')}
        </Button>
      </Group>
    </Alert>
  );
}

/** Settings whose column or table has been renamed or dropped. */
export function LostList({ site: { lost, revision } }: { site: SiteDesign }) {
  return lost.map((each) => (
    <Lost key={JSON.stringify([each.component, each.model, each.column])} lost={each} revision={revision} />
  ));
}
