import { useQueries } from '@tanstack/react-query';
import { useState } from 'react';
import type { Item } from '../../../shared/replies.ts';
import { listQuery } from '../../api/queries.ts';
import type { View } from '../../app/view.ts';
import type { BrowseState } from '../browseState.ts';
import { describeChildren } from '../descriptions.ts';
import { flattenTree, type Children } from './flattenTree.ts';

export type Tree = NonNullable<ReturnType<typeof useTree>>;

/** The tree under these roots, fetched node by node and page by page as the user opens it. No roots, no tree. */
export function useTree(
  view: View,
  state: BrowseState,
  roots: Item[] | undefined,
  setOpen: (id: string, open: boolean) => void,
) {
  const { address, meta } = view;
  const [pageCounts, setPageCounts] = useState(new Map<string, number>());
  const pagesOf = (id: string) => pageCounts.get(id) ?? 1;
  const wanted = (roots ? state.open : []).flatMap((id) =>
    Array.from({ length: pagesOf(id) }, (_, index) => ({ id, page: index + 1 })),
  );
  const replies = useQueries({
    queries: wanted.map(({ id, page }) => listQuery(address, describeChildren(state, meta, id, page))),
  });
  if (!roots) return undefined;

  const opened = new Map<string, Children>();
  wanted.forEach(({ id }, index) => {
    const { items = [], next } = replies[index]?.data ?? {};
    opened.set(id, { items: [...(opened.get(id)?.items ?? []), ...items], more: next !== undefined });
  });
  const nodes = flattenTree(roots, opened);
  const repliesFor = (id: string) => replies.filter((_, index) => wanted[index]?.id === id);

  return {
    nodes,
    rows: nodes.map(({ item }) => item),
    setOpen,
    isLoading: (id: string) => repliesFor(id).some(({ isPending }) => isPending),
    errorOf: (id: string) => repliesFor(id).find(({ error }) => error)?.error?.message,
    showMore: (id: string) => setPageCounts(new Map(pageCounts).set(id, pagesOf(id) + 1)),
  };
}
