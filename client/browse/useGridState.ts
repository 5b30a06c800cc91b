import { useSuspenseQueries } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { FieldsReply } from '../../shared/replies.ts';
import { fieldsQuery } from '../api/grid.ts';
import type { View } from '../app/view.ts';
import { parseState } from './browseState.ts';
import { relationsNamedIn, usableState, withFields } from './usableState.ts';

const allFields = (replies: { data: FieldsReply }[]) => replies.flatMap(({ data }) => data.fields);

/** What a query string says, and the view with every field that it names. */
export function useGridState({ address, meta: own }: View, search: string) {
  const parsed = useMemo(() => parseState(new URLSearchParams(search), own), [search, own]);
  const queries = relationsNamedIn(parsed, own).map((under) => fieldsQuery(address, under));
  const related = useSuspenseQueries({ queries, combine: allFields });
  const meta = useMemo(() => withFields(own, [...(own.grid?.fields ?? []), ...related]), [own, related]);
  const state = useMemo(() => usableState(parsed, meta), [parsed, meta]);
  return { meta, state };
}
