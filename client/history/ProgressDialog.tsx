import { Button, Group, Modal, Progress, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ChangeProgress } from '../../shared/replies.ts';
import { cancelChange } from '../api/longChanges.ts';
import { t } from '../app/translate.ts';
import { formatNumber } from '../format/numbers.ts';
import { useReturnFocus } from '../ui/useReturnFocus.ts';

/** Stands over the dialog that may have started the change. */
const LAYER = 300;

export function ProgressDialog({ changeId, done, of }: ChangeProgress) {
  useReturnFocus();
  const cancel = useMutation({ mutationFn: () => cancelChange(changeId) });
  const isCounted = of > 0;
  return (
    <Modal opened onClose={() => undefined} withCloseButton={false} title={t('Working…')} zIndex={LAYER}>
      <Progress
        value={isCounted ? (done / of) * 100 : 100}
        animated={!isCounted || done === of}
        aria-label={t('Progress')}
      />
      <Text size="sm" c="dimmed" mt="xs">
        {isCounted && `${t('{done} of {total} records.', { done: formatNumber(done), total: formatNumber(of) })} `}
        {t('Nothing is changed until all is done.')}
      </Text>
      {cancel.error && (
        <Text size="sm" c="red" role="alert">
          {cancel.error.message}
        </Text>
      )}
      <Group justify="flex-end" mt="md">
        <Button variant="default" loading={cancel.isPending || cancel.isSuccess} onClick={() => cancel.mutate()}>
          {t('Cancel')}
        </Button>
      </Group>
    </Modal>
  );
}
