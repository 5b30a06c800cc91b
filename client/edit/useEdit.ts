import { useMutation, useQuery } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useState } from 'react';
import { useNavigate } from 'react-router';
import type { ButtonAction, ToolbarButton } from '../../shared/metadata.ts';
import { ApiError } from '../api/http.ts';
import { formItemQuery, refreshData } from '../api/queries.ts';
import { lastGridPath } from '../browse/lastGrid.ts';
import { notifyChange } from '../history/undo.tsx';
import { newRecordPath, recordPath } from '../app/paths.ts';
import { describeRecord } from '../read/record.ts';
import type { View } from '../app/view.ts';
import type { ToolbarControl } from '../toolbar/Toolbar.tsx';
import { useTask } from '../toolbar/useTask.ts';
import { notifyFailure } from '../ui/notify.ts';
import { useDrafts } from './useDrafts.ts';
import { useLeaveGuard } from './useLeaveGuard.ts';
import { useLock } from './useLock.ts';
import { useRecordForm } from './useRecordForm.ts';
import { writeRecord } from './writeRecord.ts';
import type { JsonObject } from '../../shared/values.ts';
import { t } from '../app/translate.ts';
import type { MergeQuestion } from './MergeDialog.tsx';
import type { Arbiter } from './merging.ts';

const savingActions = new Set<ButtonAction>(['apply', 'save', 'savenew', 'save2copy']);

let carried: { id: string; values: JsonObject } | undefined;

export type Editor = ReturnType<typeof useEdit>;

/** All that an edit screen knows and can do, with nothing drawn. Without an `id`, the record is new. */
export function useEdit(view: View, id: string | undefined) {
  const { address, meta } = view;
  const navigate = useNavigate();
  const stored = useQuery({ ...formItemQuery(address, id ?? '', describeRecord(meta)), enabled: id !== undefined });
  const item = id === undefined ? undefined : stored.data;
  const form = useRecordForm(meta, item, address);
  const [merge, setMerge] = useState<MergeQuestion>();
  const drafts = useDrafts(address, item?.$id ?? undefined, form);
  const lock = useLock(address, meta.lockable && item ? id : undefined);
  const guard = useLeaveGuard(form.dirty && !drafts.holdsEdits);
  const [refusals, setRefusals] = useState(0);
  const ready = id === undefined || item !== undefined;

  /** Drops what has been typed so far, for the record as it is now. What is typed while it loads stays. */
  async function reload() {
    const { error } = await stored.refetch();
    if (error) notifyFailure(t('The record could not be reloaded'), error);
    else form.forgetEdits();
  }

  // An undo or a restored version has changed the record from outside the form.
  const outdated = item !== undefined && stored.isStale && !form.dirty;
  const catchUp = useEffectEvent(reload);
  useEffect(() => {
    if (outdated) void catchUp();
  }, [outdated]);

  // What was typed while a new record was first being saved follows it to its own address.
  const takeOver = useEffectEvent(() => {
    if (carried && carried.id === id) form.reset(carried.values);
    carried = undefined;
  });
  useEffect(() => {
    if (item) takeOver();
  }, [item]);

  const arbiter: Arbiter = (clashes) =>
    new Promise<string[] | undefined>((answer) => setMerge({ clashes, answer })).finally(() => setMerge(undefined));

  async function save(button: ToolbarButton) {
    const { changeId, record, merged } = await writeRecord(view, item, form, button, arbiter);
    const { action } = button;
    await drafts.discardAfterSave(action === 'save2copy' ? id : record?.id);
    void refreshData();
    if (action === 'apply' && record && record.id !== id) carried = { id: record.id, values: form.typedSince() };
    if (action === 'savenew' && id === undefined) form.reset();
    else if (action === 'savenew') await guard.leave(newRecordPath(address));
    else if (action === 'save' || !record) await guard.leave(lastGridPath(address));
    else if (record.id === id && record.editable) await Promise.all([reload(), lock.renew()]);
    else await guard.leave(recordPath(address, record.editable ? 'edit' : 'read', record.id), action === 'apply');
    const names = { record: meta.nouns.one };
    const message = merged
      ? t("{record} saved, together with someone else's changes.", names)
      : t('{record} saved.', names);
    notifyChange(action === 'save2copy' ? t('{record} saved as a copy.', names) : message, changeId);
  }

  const saving = useMutation({
    mutationFn: save,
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
    running: saving.isPending ? saving.variables : task.control.running,
    question: guard.question ?? task.control.question,
    prompt: task.control.prompt,
  };

  return {
    ...view,
    id,
    item,
    /** Present while a save waits for the user to choose between their values and somebody else's. */
    merge,
    form,
    drafts,
    lock,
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
