import type { ToolbarButton } from '../../shared/metadata.ts';
import type { Item, SaveReply } from '../../shared/replies.ts';
import { createItem, runTask } from '../api/calls.ts';
import type { View } from '../app/view.ts';
import type { RecordForm } from './useRecordForm.ts';
import { saveMerging, type Arbiter } from './merging.ts';

interface Written {
  changeId: string | null;
  /** Somebody else's changes came in between, and stand too. */
  merged?: boolean;
  /** The record to go on with. A save can change its id, or put it out of this user's sight. */
  record?: { id: string; editable: boolean };
}

/** Sends the form as a new record, as changes to `item`, or as a copy of it. */
export async function writeRecord(
  { address, meta }: View,
  item: Item | undefined,
  form: RecordForm,
  { action, task }: ToolbarButton,
  arbiter: Arbiter,
): Promise<Written> {
  if (!item || item.$id === null) return written(await createItem(address, form.values()));
  if (action === 'save2copy') {
    const { changeId, created: [id] = [] } = await runTask(address, task, { ids: [item.$id], params: form.update() });
    return { changeId, record: id === undefined ? undefined : { id, editable: meta.acl.edit !== false } };
  }
  return written(
    form.dirty ? await saveMerging({ address, meta }, item, form.update(), arbiter) : { item, changeId: null },
  );
}

function written({ item, ...rest }: SaveReply): Written {
  return {
    ...rest,
    record: item && item.$id !== null ? { id: item.$id, editable: item.$can.edit === true } : undefined,
  };
}
