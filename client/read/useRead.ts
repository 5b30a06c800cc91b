import { useQuery } from '@tanstack/react-query';
import { useNavigate } from 'react-router';
import type { ToolbarButton } from '../../shared/metadata.ts';
import { itemQuery } from '../api/queries.ts';
import { lastGridPath } from '../browse/lastGrid.ts';
import { newRecordPath, recordPath } from '../app/paths.ts';
import type { View } from '../app/view.ts';
import type { ToolbarControl } from '../toolbar/Toolbar.tsx';
import { useTask } from '../toolbar/useTask.ts';
import { describeRecord } from './record.ts';

export type Reader = ReturnType<typeof useRead>;

/** One record to look at, and what can be done with it. */
export function useRead(view: View, id: string) {
  const { address, meta } = view;
  const navigate = useNavigate();
  const { data: item, error, refetch } = useQuery(itemQuery(address, id, describeRecord(meta)));
  const task = useTask(view, ({ danger }) => danger && navigate(lastGridPath(address), { flushSync: true }));

  function handlerFor(button: ToolbarButton) {
    switch (button.action) {
      case 'cancel':
        return () => void navigate(lastGridPath(address));
      case 'add':
        return () => void navigate(newRecordPath(address));
      case 'edit':
        return item?.$can.edit ? () => void navigate(recordPath(address, 'edit', id)) : undefined;
      case 'task':
        return item && (() => task.start(button, { request: { ids: [id] }, count: 1 }));
      default:
        return undefined;
    }
  }

  const toolbar: ToolbarControl = { ...task.control, buttons: meta.toolbar, primary: 'edit', handlerFor };
  return { ...view, id, item, error, retry: () => void refetch(), toolbar };
}
