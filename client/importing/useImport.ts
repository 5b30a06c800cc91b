import { useMutation } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import type { ImportOptions, ImportProgress, ImportReply } from '../../shared/imports.ts';
import { sendImport } from '../api/importing.ts';
import { refreshData } from '../api/queries.ts';
import { notifyChange } from '../history/undo.tsx';
import type { View } from '../app/view.ts';
import { t } from '../app/translate.ts';

export type Import = ReturnType<typeof useImport>;

interface Step {
  kind: 'preview' | 'check' | 'import';
  file: File;
  options: ImportOptions;
}

export function describeCounts({ added, changed, unchanged }: ImportReply): string {
  return t('{added} new, {changed} changed, {unchanged} unchanged', { added, changed, unchanged });
}

/** An import in three steps: read the file's columns, try every row, and then keep them. Leaving cancels it. */
export function useImport({ address, meta }: View, onDone: () => void) {
  const [preview, setPreview] = useState<ImportReply>();
  const [progress, setProgress] = useState<ImportProgress>();
  const [refusal, setRefusal] = useState<Error>();
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  const step = useMutation({
    async mutationFn({ kind, file, options }: Step) {
      running.current?.abort();
      const { signal } = (running.current = new AbortController());
      setProgress(undefined);
      const mode = { preview: kind === 'preview', dryRun: kind === 'check' };
      const reply = await sendImport(address, file, { ...options, ...mode }, { signal, onProgress: setProgress });
      setPreview(reply);
      if (kind !== 'import' || reply.problems.length > 0) return reply;
      await refreshData();
      notifyChange(t('Imported: {counts}.', { counts: describeCounts(reply) }), reply.changeId);
      onDone();
      return reply;
    },
  });
  const { file, options = {}, kind } = step.variables ?? {};
  const run = (next: Step['kind'], changes?: ImportOptions) =>
    file && step.mutate({ kind: next, file, options: { ...options, ...changes } });
  const outcome = kind === 'preview' ? undefined : step.data;

  return {
    file: file ?? null,
    options,
    preview,
    /** Of the last try, until anything is changed. */
    outcome,
    error: refusal ?? step.error,
    running: step.isPending ? kind : undefined,
    progress,
    isReady: outcome?.problems.length === 0 && outcome.added + outcome.changed > 0,
    chooseFile: (chosen: File | null) => {
      const isTooLarge = chosen !== null && chosen.size > (meta.importBytes ?? 0);
      setRefusal(
        isTooLarge ? new Error(t('{name} is larger than the limit. Split it.', { name: chosen.name })) : undefined,
      );
      setPreview(undefined);
      running.current?.abort();
      step.reset();
      if (chosen && !isTooLarge) step.mutate({ kind: 'preview', file: chosen, options: {} });
    },
    change: (changes: ImportOptions) => run('preview', changes),
    /** Gives a column a field, which any other column then loses. */
    mapColumn: (heading: string, field: string | null) => {
      const others = (preview?.columns ?? []).filter((column) => field !== null && column.field === field);
      const freed = Object.fromEntries(others.map((column) => [column.heading, null]));
      run('preview', { mapping: { ...options.mapping, ...freed, [heading]: field }, match: undefined });
    },
    check: (changes?: ImportOptions) => run('check', changes),
    start: () => run('import'),
  };
}
