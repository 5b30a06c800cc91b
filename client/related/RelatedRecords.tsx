import { Anchor } from '@mantine/core';
import { Link } from 'react-router';
import type { RelatedList, ViewMeta } from '../../shared/metadata.ts';
import { narrowedGridPath } from '../browse/lastGrid.ts';
import { recordPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import type { View } from '../app/view.ts';
import { RecordsTable } from './RecordsTable.tsx';
import { RelatedFooter } from './RelatedFooter.tsx';
import { RelatedTabs } from './RelatedTabs.tsx';
import { useRelatedRows, type Owner } from './useRelatedRows.ts';

/** The lists of records that belong to one, or are linked to it. */
export function RelatedRecords({ view: { address, meta }, id }: { view: View; id: string }) {
  return (
    <RelatedTabs lists={meta.related ?? []}>
      {(list, target) => <Rows owner={{ address, id }} list={list} target={target} />}
    </RelatedTabs>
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
