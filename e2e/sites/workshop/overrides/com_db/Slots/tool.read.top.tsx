import { TaskDialogs, usePermissions, useTask, useTranslation, useView, type SlotProps } from 'backdesk/client';

export default function Duplicate({ item }: SlotProps) {
  const view = useView('com_db/tool');
  const { can } = usePermissions(view);
  const { t } = useTranslation();
  const task = useTask(view);
  return (
    <p>
      {can('copy', item) && (
        <button onClick={() => task.startOnRow('copy', t('Copy'), item?.$id ?? '')}>One more</button>
      )}
      <TaskDialogs control={task.control} />
    </p>
  );
}
