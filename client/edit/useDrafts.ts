import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ViewAddress } from '../../shared/metadata.ts';
import type { JsonObject } from '../../shared/values.ts';
import { draftsQuery, saveDraft } from '../api/history.ts';
import { ApiError } from '../api/http.ts';
import { queryClient, sessionQuery } from '../api/queries.ts';
import { notifyDone, notifyFailure } from '../ui/notify.ts';
import type { Field } from './fields/types.ts';
import type { RecordForm } from './useRecordForm.ts';
import { t } from '../app/translate.ts';

/** A draft holds columns of the record's own row, and no secrets. */
const fitsDraft = (field: Field | undefined) => field && !field.schema.writeOnly && !field.type.toUpdate;

/** Changes that each user keeps beside a stored record, without saving them in it. */
export function useDrafts(address: ViewAddress, id: string | undefined, form: RecordForm) {
  const query = draftsQuery(address, id ?? '');
  const signedIn = useQuery({ ...sessionQuery, enabled: false }).data !== null;
  const all = useQuery({ ...query, enabled: id !== undefined && signedIn }).data?.drafts ?? [];
  // The edits as they were when last written to the draft, or loaded from it.
  const [kept, setKept] = useState<JsonObject>();

  const write = useMutation({
    mutationFn: ({ recordId, values }: { recordId: string; values: JsonObject }) =>
      saveDraft(address, recordId, values),
    onSuccess: (reply, { values }) => {
      queryClient.setQueryData(query.queryKey, reply);
      setKept(Object.keys(values).length > 0 ? values : undefined);
    },
    onError: (error) => {
      if (error instanceof ApiError) form.showErrors(error.fields);
      notifyFailure(t('The draft was not changed'), error);
    },
  });

  const edits = Object.entries(form.values());
  const keepable = edits.filter(([name]) => fitsDraft(form.fields.get(name)));
  const mine = all.find((draft) => draft.mine);
  const isKept = ([name, value]: (typeof edits)[number]) => JSON.stringify(value) === JSON.stringify(kept?.[name]);

  function save() {
    if (id === undefined || !form.validate()) return;
    const message =
      keepable.length < edits.length
        ? t('Draft saved. Links, child rows and passwords are not part of it.')
        : t('Draft saved.');
    write.mutate({ recordId: id, values: Object.fromEntries(keepable) }, { onSuccess: () => notifyDone(message) });
  }

  return {
    /** The user's own draft, until it is in the form. */
    waiting: kept ? undefined : mine,
    others: all.filter((draft) => !draft.mine),
    /** Leaving now would lose nothing. */
    holdsEdits: kept !== undefined && edits.every(isKept),
    canSave: signedIn && keepable.length > 0 && !write.isPending,
    save,
    load: () => {
      // What has been typed meanwhile is newer, so it wins.
      form.reset({ ...mine?.values, ...form.values() });
      setKept(mine?.values);
    },
    discard: () => id !== undefined && write.mutate({ recordId: id, values: {} }),
    /** A draft that was never loaded into the form is not what was saved, so it stays. */
    discardAfterSave: async (recordId: string | undefined) => {
      // A failure has been reported, and must not pass for a failure of the save.
      if (kept && recordId !== undefined) await write.mutateAsync({ recordId, values: {} }).catch(() => undefined);
    },
  };
}
