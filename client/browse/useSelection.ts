import { functionalUpdate, type RowSelectionState, type Updater } from '@tanstack/react-table';
import { useState } from 'react';
import type { Description } from '../../shared/description.ts';
import type { Item } from '../../shared/replies.ts';
import type { TaskTarget } from '../toolbar/taskTarget.ts';

// Table keeps its selection in a plain object, where an id such as "constructor" would be found already.
const ID_PREFIX = 'id:';

export function rowKey(item: Item, index: number): string {
  return item.$id === null ? `row:${index}` : ID_PREFIX + item.$id;
}

/** Ticked rows, kept from page to page, or all matches. Either ends when the filters change. */
export function useSelection(rows: Item[], matches: Description, total: number | undefined) {
  const scope = JSON.stringify(matches);
  const none = { scope, ticked: {}, all: false };
  const [state, setState] = useState<{ scope: string; ticked: RowSelectionState; all: boolean }>(none);
  if (state.scope !== scope) setState(none);

  const ticked: RowSelectionState = state.all
    ? Object.fromEntries(rows.map((item, index) => [rowKey(item, index), true]))
    : state.ticked;
  const ids = Object.keys(ticked).map((key) => key.slice(ID_PREFIX.length));
  const target: TaskTarget = state.all
    ? { request: { query: matches }, count: total ?? 0 }
    : { request: { ids }, count: ids.length };

  return {
    ticked,
    ids,
    allMatches: state.all,
    target,
    setTicked: (updater: Updater<RowSelectionState>) =>
      setState({ ...none, ticked: functionalUpdate(updater, ticked) }),
    selectAllMatches: () => setState({ ...none, all: true }),
    clear: () => setState(none),
  };
}
