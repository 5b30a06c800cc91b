import { Anchor, Loader } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'react-router';
import type { RelatedList, ViewMeta } from '../../shared/metadata.ts';
import { relatedCountsQuery } from '../api/navigation.ts';
import { recordPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import type { View } from '../app/view.ts';
import { narrowedGridPath } from '../browse/lastGrid.ts';
import { RecordsTable } from './RecordsTable.tsx';
import { RelatedFooter } from './RelatedFooter.tsx';
import { RelatedTabs } from './RelatedTabs.tsx';
import { useRelatedRows, type Owner } from './useRelatedRows.ts';

/** More than these are put in order of size, without the empty ones. */
const FEW_LISTS = 3;

/** The lists of records that belong to one, or are linked to it. */
export function RelatedRecords({ view: { address, meta }, id }: { view: View; id: string }) {
  const all = meta.related ?? [];
  const { data, isPending } = useQuery({ ...relatedCountsQuery(address, id), enabled: all.length > 0 });
  const [showsEmpty, setShowsEmpty] = useState(false);
  const counts = new Map(Object.entries(data?.counts ?? {}));
  // One that took too long to count is probably full.
  const sizeOf = ({ name }: RelatedList) => counts.get(name) ?? 0.5;
  const isLong = all.length > FEW_LISTS;
  const sorted = isLong ? all.toSorted((one, other) => sizeOf(other) - sizeOf(one)) : all;
  const lists = isLong && !showsEmpty ? sorted.filter(sizeOf) : sorted;
  if (isLong && isPending) return <Loader size="sm" m="md" aria-label={t('Related records')} />;
  return (
    <>
      <RelatedTabs key={id} lists={lists} counts={counts}>
        {(list, target) => <Rows owner={{ address, id }} list={list} target={target} />}
      </RelatedTabs>
      {lists.length < all.length && (
        <Anchor component="button" type="button" size="sm" ta="start" px="xs" onClick={() => setShowsEmpty(true)}>
          {t('Show the empty lists ({count})', { count: all.length - lists.length })}
        </Anchor>
      )}
    </>
  );
}

function Rows({ owner, list, target }: { owner: Owner; list: RelatedList; target: ViewMeta }) {
  const related = useRelatedRows(owner, list, target);
  const filters = [...target.filters, ...(target.grid?.fields.flatMap((field) => field.filter ?? []) ?? [])];
  const filter = filters.find(({ path, kind }) => path === list.back && kind === 'reference');
  return (
    <>
      {related.rows.length > 0 && (
        <RecordsTable
          label={list.label}
          {...related}
          pathOf={({ $id, $can }) => ($id !== null && $can.read ? recordPath(list.target, 'read', $id) : undefined)}
        />
      )}
      <RelatedFooter related={related} target={target}>
        {filter && related.total > 0 && (
          <Anchor
            component={Link}
            size="sm"
            to={narrowedGridPath(list.target, { filter: filter.name, setting: { value: [owner.id ?? null] } })}
          >
            {t('Open as a grid')}
          </Anchor>
        )}
      </RelatedFooter>
    </>
  );
}
