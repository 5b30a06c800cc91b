import { Button } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ViewAddress } from '../../shared/metadata.ts';
import { eraseHistory } from '../api/history.ts';
import { refreshData, sessionQuery } from '../api/queries.ts';
import { t } from '../app/translate.ts';
import { ConfirmDialog } from '../ui/ConfirmDialog.tsx';
import { useConfirmation } from '../ui/useConfirmation.ts';

export function EraseHistory({ address, id }: { address: ViewAddress; id: string }) {
  const isSuperUser = useQuery({ ...sessionQuery, enabled: false }).data?.user.superUser;
  const { question, ask } = useConfirmation();
  const confirm = () =>
    ask({
      title: t('Erase the past of this record?'),
      message: [t('Its earlier versions, drafts and translations are deleted for good. The record itself stays.')],
      confirmLabel: t('Erase'),
      run: () => eraseHistory(address, id).then(refreshData),
    });
  return (
    isSuperUser && (
      <div>
        <Button variant="default" size="compact-sm" onClick={confirm}>
          {t('Erase history…')}
        </Button>
        <ConfirmDialog question={question} />
      </div>
    )
  );
}
