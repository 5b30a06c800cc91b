import { Anchor, Group, SimpleGrid, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link, useNavigate, useSearchParams } from 'react-router';
import type { Asset } from '../../shared/accounts.ts';
import { assetsQuery, matrixQuery } from '../api/access.ts';
import { permissionsPath } from '../app/paths.ts';
import { Loaded } from '../ui/Loaded.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { assetIn, AssetPicker } from './AssetPicker.tsx';
import { PermissionMatrix } from './PermissionMatrix.tsx';
import { t } from '../app/translate.ts';

export function PermissionsScreen() {
  const [params] = useSearchParams();
  const navigate = useNavigate();
  const asset = assetIn(params);
  const assets = useQuery(assetsQuery);
  const matrix = useQuery(matrixQuery(asset));
  return (
    <Page
      title={t('Permissions')}
      lead={t(
        'A rule passes down to the groups inside a group, and from the site to its components, views and records. A deny anywhere on the way wins.',
      )}
    >
      <Panel p="md">
        <Loaded query={assets}>
          {(data) => (
            <>
              <SimpleGrid cols={{ base: 1, sm: 3 }}>
                <AssetPicker assets={data} asset={asset} onChange={(next) => void navigate(permissionsPath(next))} />
              </SimpleGrid>
              <RecordsWithRules records={data.records} within={asset} />
            </>
          )}
        </Loaded>
      </Panel>
      <Panel>
        <Loaded query={matrix}>{(data) => <PermissionMatrix asset={asset} matrix={data} />}</Loaded>
      </Panel>
    </Page>
  );
}

/** Rules on single records are easily forgotten, so they are named wherever they apply. */
function RecordsWithRules({ records, within }: { records: Required<Asset>[]; within: Asset }) {
  const listed = records.filter(
    ({ component, view }) => component === (within.component ?? component) && view === (within.view ?? view),
  );
  if (listed.length === 0) return null;
  return (
    <Group gap="xs" mt="sm">
      <Text size="sm" c="dimmed">
        {t('Records with rules of their own:')}
      </Text>
      {listed.map((asset) => (
        <Anchor key={permissionsPath(asset)} component={Link} to={permissionsPath(asset)} size="sm" underline="always">
          {asset.view} {asset.record}
        </Anchor>
      ))}
    </Group>
  );
}
