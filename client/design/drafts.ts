import { useSyncExternalStore } from 'react';
import { createSignal } from '../ui/signal.ts';

export interface Draft<Value> {
  value: Value;
  /** The revision that the first change was made on, by which the server tells whether somebody else was first. */
  revision: number;
  /** What was stored then. */
  base: Value;
  isChanged: boolean;
  set: (value: Value) => void;
  discard: () => void;
}

export const isSame = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

/** Unsaved work of one kind. It outlives its editor, so that looking at another screen loses nothing. */
export function createDrafts<Value>() {
  const [drafts, signal] = [new Map<string, Pick<Draft<Value>, 'value' | 'revision' | 'base'>>(), createSignal()];
  const warn = (event: BeforeUnloadEvent) => drafts.size > 0 && event.preventDefault();
  window.addEventListener('beforeunload', warn);

  return function useDraft(subject: unknown, stored: Value, storedRevision: number): Draft<Value> {
    const key = JSON.stringify(subject);
    const kept = useSyncExternalStore(signal.subscribe, () => drafts.get(key));
    const { value, revision, base } = kept ?? { value: stored, revision: storedRevision, base: stored };
    function set(next: Value) {
      if (isSame(next, base)) drafts.delete(key);
      else drafts.set(key, { value: next, revision, base });
      signal.notify();
    }
    return { value, revision, base, isChanged: kept !== undefined, set, discard: () => set(base) };
  };
}

/** The settings that were changed, so that the others stay as whoever else has set them. */
export function changesOf<Value extends object>({ value, base }: Draft<Value>): Partial<Value> {
  const changes = { ...value };
  for (const [name, was] of Object.entries(base))
    if (isSame(was, Reflect.get(value, name))) Reflect.deleteProperty(changes, name);
  return changes;
}
