import { useQuery } from '@tanstack/react-query';
import { changesQuery } from '../api/history.ts';
import { sessionQuery } from '../api/queries.ts';
import { ChangeList } from '../history/ChangesScreen.tsx';
import { t } from '../app/translate.ts';
import { Loaded } from '../ui/Loaded.tsx';
import { Card } from './Card.tsx';

const SHOWN = 6;

export function RecentChanges() {
  const enabled = Boolean(useQuery({ ...sessionQuery, enabled: false }).data);
  const query = useQuery({ ...changesQuery(1), staleTime: 0, enabled });
  return (
    enabled && (
      <Card title={t('Recent changes')} to="/changes">
        <Loaded query={query}>{({ changes }) => <ChangeList changes={changes.slice(0, SHOWN)} brief />}</Loaded>
      </Card>
    )
  );
}
