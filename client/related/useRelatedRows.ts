import { keepPreviousData, skipToken, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { queryFor } from '../../shared/cell-query.ts';
import type { RelatedList, ViewAddress, ViewMeta } from '../../shared/metadata.ts';
import type { Item } from '../../shared/replies.ts';
import { isJsonObject, type Json } from '../../shared/values.ts';
import { itemQuery } from '../api/queries.ts';

export const RELATED_PAGE_SIZE = 10;
const MOST_COLUMNS = 7;

export interface Owner {
  address: ViewAddress;
  /** Missing for a record that is not stored yet, which has no related rows. */
  id: string | undefined;
}

const isItem = (row: Json): row is Item => isJsonObject(row) && '$can' in row;

/** A page of a record's related rows, with the columns of their own grid but for those that name the record again. */
export function useRelatedRows(
  { address, id }: Owner,
  list: RelatedList,
  target: ViewMeta,
  alsoSelect: ViewMeta['query']['select'] = [],
) {
  const [page, setPage] = useState(1);
  const leadsBack = (name: string) =>
    name === list.back || name.startsWith(`${list.back}.`) || list.linkFields.includes(name);
  const columns = target.columns
    .filter(({ name, hidden, type }) => !hidden && !leadsBack(name) && type !== 'references')
    .slice(0, MOST_COLUMNS);
  const { path, live } = target.grid?.trash ?? {};
  const rows = {
    ...(live && { filter: { $trash: { type: 'multi' as const, namespace: path, value: live } } }),
    select: [...alsoSelect, ...queryFor(columns).select],
    order: target.query.order,
    pagination: { start: (page - 1) * RELATED_PAGE_SIZE, limit: RELATED_PAGE_SIZE, total: true },
  };
  const options = itemQuery(address, id ?? '', { select: ['$id'], relation: { [list.name]: rows } });
  const query = useQuery({
    ...options,
    queryFn: id === undefined ? skipToken : options.queryFn,
    placeholderData: keepPreviousData,
  });
  const total = Number(query.data?.[`${list.name}.$total`] ?? 0);
  const lastPage = Math.max(1, Math.ceil(total / RELATED_PAGE_SIZE));
  if (query.data && page > lastPage) setPage(lastPage);
  return { query, columns, rows: [query.data?.[list.name] ?? []].flat().filter(isItem), total, page, setPage };
}
