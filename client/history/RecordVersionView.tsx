import { useQuery } from '@tanstack/react-query';
import type { VersionOptions } from '../../shared/description.ts';
import type { ViewAddress, ViewMeta } from '../../shared/metadata.ts';
import { itemQuery, viewMetaQuery } from '../api/queries.ts';
import { RecordValues } from '../read/RecordValues.tsx';
import { Loaded } from '../ui/Loaded.tsx';

interface VersionProps {
  address: ViewAddress;
  id: string;
  version: VersionOptions;
}

/** A record as it was, or as somebody's draft would make it. */
export function RecordVersionView(props: VersionProps) {
  const query = useQuery(viewMetaQuery(props.address, 'read'));
  return <Loaded query={query}>{(meta) => <Values {...props} meta={meta} />}</Loaded>;
}

function Values({ address, id, version, meta }: VersionProps & { meta: ViewMeta }) {
  // A version covers the record's own row. Its lists of related records would be today's, so they are left out.
  const columns = meta.columns.filter(({ name }) => !Object.hasOwn(meta.query.relation, name));
  const query = useQuery(itemQuery(address, id, { select: meta.query.select, version }));
  return <Loaded query={query}>{(item) => <RecordValues columns={columns} item={item} links={false} />}</Loaded>;
}
