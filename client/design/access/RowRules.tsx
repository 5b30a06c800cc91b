import { Stack, Text } from '@mantine/core';
import { Suspense } from 'react';
import type { AccessDesign } from '../../../shared/design.ts';
import { t } from '../../app/translate.ts';
import { Contained } from '../../ui/Contained.tsx';
import { FilterList, type FilterListProps } from '../FilterList.tsx';

/** The rows that a group is limited to. */
export function RowRules(props: FilterListProps & { table: AccessDesign['tables'][number] }) {
  const { table, rows } = props;
  return (
    <Stack gap={6} role="group" aria-label={t('Rows of {title}', { title: table.title })}>
      <Text size="sm" fw={500}>
        {rows.length > 0 ? t('Only rows where all of this holds') : t('All rows')}
      </Text>
      {table.hasOtherRows && (
        <Text size="xs" c="dimmed">
          {t('A rule that it shares with other groups limits these rows too.')}
        </Text>
      )}
      <Contained part={table.view}>
        <Suspense>
          <FilterList {...props} />
        </Suspense>
      </Contained>
    </Stack>
  );
}
