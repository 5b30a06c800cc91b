import { Alert, Button, Group, Modal, Stack, Text, Title } from '@mantine/core';
import { IconMinus, IconPlus } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import type { AccessEffect, AccessItem, DesignEdit } from '../../../shared/design.ts';
import { refreshDesign, saveDesign, tryDesign } from '../../api/design.ts';
import { hasStatus } from '../../api/http.ts';
import { t } from '../../app/translate.ts';
import { Loaded } from '../../ui/Loaded.tsx';
import { useReturnFocus } from '../../ui/useReturnFocus.ts';
import { notifySaved } from '../saving.tsx';

function wordsFor({ what, column: name = '' }: AccessItem, isGain: boolean): string {
  const words = {
    read: t('reading'),
    add: t('adding'),
    edit: t('editing'),
    delete: t('deleting'),
    'some rows': isGain ? t('reading some rows') : t('some rows'),
    'all rows': t('all rows'),
    'other rows': t('other rows'),
    'see column': t('seeing {name}', { name }),
    'edit column': t('editing {name}', { name }),
  };
  return words[what];
}

function Items({ items, isGain }: { items: AccessItem[]; isGain: boolean }) {
  const Sign = isGain ? IconPlus : IconMinus;
  return [...new Set(items.map(({ table }) => table))].map((table) => {
    const what = items
      .filter((item) => item.table === table)
      .map((item) => wordsFor(item, isGain))
      .join(', ');
    return (
      <Group key={table} gap={8} wrap="nowrap" align="flex-start">
        <Sign
          size={16}
          color={`var(--mantine-color-${isGain ? 'teal' : 'red'}-6)`}
          style={{ flex: 'none', marginTop: 2 }}
          aria-hidden
        />
        <Text size="sm">
          {isGain ? t('Gains in {table}: {what}', { table, what }) : t('Loses in {table}: {what}', { table, what })}
        </Text>
      </Group>
    );
  });
}

function Effect({ effect: { names, count, gains, losses, lacking } }: { effect: AccessEffect }) {
  const who = names.join(', ') + (count > names.length ? ` +${count - names.length}` : '');
  return (
    <Stack gap={4}>
      <Title order={3} fz={14}>
        {who || t('Whoever joins the group')}
      </Title>
      <Items items={gains} isGain />
      <Items items={losses} isGain={false} />
      {lacking.map(({ attribute, names: without }) => (
        <Alert key={attribute} color="yellow" py="xs">
          {t('Without the attribute {attribute}, these will see no rows: {names}', {
            attribute,
            names: without.join(', '),
          })}
        </Alert>
      ))}
    </Stack>
  );
}

interface EffectsDialogProps {
  revision: number;
  edit: DesignEdit;
  onSaved: () => void;
  onClose: () => void;
}

/** Says who gains or loses what, before anything is saved. */
export function EffectsDialog({ revision, edit, onSaved, onClose }: EffectsDialogProps) {
  useReturnFocus();
  const trial = useQuery({
    queryKey: ['trial', revision, edit],
    queryFn: () => tryDesign(revision, edit),
    gcTime: 0,
    staleTime: Infinity,
  });
  function finish() {
    onClose();
    onSaved();
  }
  const save = useMutation({
    mutationFn: () => saveDesign(revision, edit),
    onSuccess: (reply) => {
      finish();
      notifySaved(reply);
    },
  });
  const error = save.error ?? trial.error;
  return (
    <Modal opened size="lg" onClose={onClose} title={t('Who gains or loses what')}>
      <Stack>
        {error ? (
          <Alert color="red" py="xs" title={t('Not saved')}>
            {error.message}
          </Alert>
        ) : (
          <Loaded query={trial}>
            {({ effects = [] }) =>
              effects.length === 0 ? (
                <Text size="sm">{t('Nobody gains or loses anything.')}</Text>
              ) : (
                effects.map((effect, index) => <Effect key={index} effect={effect} />)
              )
            }
          </Loaded>
        )}
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={onClose} data-autofocus>
            {t('Keep editing')}
          </Button>
          {hasStatus(error, 409) ? (
            <Button onClick={() => void refreshDesign().then(finish)}>{t('Reload')}</Button>
          ) : (
            <Button disabled={!trial.data} loading={save.isPending} onClick={() => save.mutate()}>
              {t('Save')}
            </Button>
          )}
        </Group>
      </Stack>
    </Modal>
  );
}
