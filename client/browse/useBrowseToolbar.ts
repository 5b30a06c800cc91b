import { useState } from 'react';
import { useNavigate } from 'react-router';
import type { ToolbarButton } from '../../shared/metadata.ts';
import { newRecordPath, recordPath } from '../app/paths.ts';
import type { View } from '../app/view.ts';
import type { TaskTarget } from '../toolbar/taskTarget.ts';
import type { ToolbarControl } from '../toolbar/Toolbar.tsx';
import type { useTask } from '../toolbar/useTask.ts';
import type { BrowseState } from './browseState.ts';
import type { useSelection } from './useSelection.ts';

export function useBrowseToolbar(
  view: View,
  state: BrowseState,
  { target, ids, clear }: ReturnType<typeof useSelection>,
  { start, control }: ReturnType<typeof useTask>,
): ToolbarControl {
  const navigate = useNavigate();
  const { address, meta } = view;
  const [edited, setEdited] = useState<TaskTarget>();

  function handlerFor(button: ToolbarButton) {
    const [id] = ids;
    switch (button.action) {
      case 'add':
        return () => void navigate(newRecordPath(address));
      case 'edit':
        if (target.count > 1) return meta.grid?.editable.length ? () => setEdited(target) : undefined;
        return id === undefined ? undefined : () => void navigate(recordPath(address, 'edit', id));
      case 'task':
        return button.needsSelection && target.count === 0 ? undefined : () => start(button, target);
      case 'cancel':
        return () => void navigate('/');
      default:
        return undefined;
    }
  }

  return {
    ...control,
    buttons: (state.trash && meta.grid?.trash?.toolbar) || meta.toolbar,
    primary: 'add',
    handlerFor,
    bulkEdit: edited && { view, target: edited, onSaved: clear, onClose: () => setEdited(undefined) },
  };
}
