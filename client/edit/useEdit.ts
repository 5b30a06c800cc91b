import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import type { ButtonAction, ToolbarButton } from '../../shared/metadata.ts';
import { createItem, runTask, updateItem } from '../api/calls.ts';
import { ApiError } from '../api/http.ts';
import { formItemQuery, refreshData } from '../api/queries.ts';
import { lastGridPath } from '../browse/lastGrid.ts';
import { newRecordPath, recordPath } from '../paths.ts';
import { describeRecord } from '../read/record.ts';
import type { View } from '../shell/ViewRoute.tsx';
import type { ToolbarControl } from '../toolbar/Toolbar.tsx';
import { useTask } from '../toolbar/useTask.ts';
import { notifyDone, notifyFailure } from '../ui/notify.ts';
import { useLeaveGuard } from './useLeaveGuard.ts';
import { useRecordForm } from './useRecordForm.ts';

const savingActions = new Set<ButtonAction>(['apply', 'save', 'savenew', 'save2copy']);

export type Editor = ReturnType<typeof useEdit>;

/** All that an edit screen knows and can do, with nothing drawn. Without an `id`, the record is new. */
export function useEdit(view: View, id: string | undefined) {
  const { address, meta } = view;
  const navigate = useNavigate();
  const stored = useQuery({ ...formItemQuery(address, id ?? '', describeRecord(meta)), enabled: id !== undefined });
  const item = id === undefined ? undefined : stored.data;
  const form = useRecordForm(meta, item);
  const guard = useLeaveGuard(form.dirty);
  const [refusals, setRefusals] = useState(0);
  const ready = id === undefined || item !== undefined;

  /** Drops what was typed for the record as it is now. */
  async function reload() {
    const { error } = await stored.refetch();
    if (error) notifyFailure('The record could not be reloaded', error);
    else form.reset();
  }

  /** Writes the form, and gives the record to go on with: a save can change its id, or put it out of sight. */
  async function write({ action, task }: ToolbarButton): Promise<{ $id: string | null; editable: boolean } | null> {
    if (id !== undefined && action === 'save2copy') {
      const { created = [] } = await runTask(address, task, { ids: [id], params: form.values() });
      return { $id: created[0] ?? null, editable: meta.acl.edit !== false };
    }
    let saved = item ?? null;
    if (id === undefined || !item) saved = (await createItem(address, form.values())).item;
    else if (form.dirty) saved = (await updateItem(address, id, item.$etag, form.update())).item;
    return saved && { $id: saved.$id, editable: saved.$can.edit === true };
  }

  async function save(button: ToolbarButton) {
    const saved = await write(button);
    void refreshData();
    const { action } = button;
    if (action === 'savenew' && id === undefined) form.reset();
    else if (action === 'savenew') await guard.leave(newRecordPath(address));
    else if (action === 'save' || !saved || saved.$id === null) await guard.leave(lastGridPath(address));
    else if (saved.$id === id && saved.editable) await reload();
    else await guard.leave(recordPath(address, saved.editable ? 'edit' : 'read', saved.$id), action === 'apply');
  }

  const saving = useMutation({
    mutationFn: save,
    onSuccess: (_, { action }) => notifyDone(`${meta.nouns.one} saved${action === 'save2copy' ? ' as a copy' : ''}.`),
    onError: (error) => {
      if (error instanceof ApiError) form.showErrors(error.fields);
      setRefusals((count) => count + 1);
    },
  });
  const task = useTask(view, ({ danger }) => (danger ? guard.leave(lastGridPath(address)) : reload()));

  function submit(button: ToolbarButton) {
    if (saving.isPending) return;
    saving.reset();
    if (form.validate()) saving.mutate(button);
    else setRefusals((count) => count + 1);
  }

  function handlerFor(button: ToolbarButton) {
    if (button.action === 'cancel') return () => void navigate(lastGridPath(address));
    if (button.action === 'add') return () => void navigate(newRecordPath(address));
    if (savingActions.has(button.action)) return ready ? () => submit(button) : undefined;
    // A task acts on the stored record, and the reload after it would wipe what was typed.
    if (button.action !== 'task' || id === undefined || form.dirty) return undefined;
    return () => task.start(button, { request: { ids: [id] }, count: 1 });
  }

  const buttonFor = (wanted: ButtonAction) => meta.toolbar.find(({ action }) => action === wanted);
  const toolbar: ToolbarControl = {
    buttons: meta.toolbar,
    primary: 'save',
    handlerFor,
    running: saving.isPending ? saving.variables : task.running,
    question: guard.question ?? task.question,
  };

  return {
    ...view,
    item,
    form,
    toolbar,
    ready,
    loadError: ready ? null : stored.error,
    saveError: saving.error,
    /** Counts refused saves, so that a view can lead the user to each one's cause. */
    refusals,
    reload: () => {
      saving.reset();
      void reload();
    },
    /** What Enter does. */
    submit: () => {
      const button = buttonFor('apply') ?? buttonFor('save');
      if (button) submit(button);
    },
  };
}
