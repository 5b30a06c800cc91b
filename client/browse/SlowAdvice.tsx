import { Button, Code, Popover, Stack, Text } from '@mantine/core';
import { IconBolt } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { adviceQuery } from '../api/grid.ts';
import { received, t } from '../app/translate.ts';
import { describeRows } from './descriptions.ts';
import type { Browse } from './useBrowse.ts';

/** The indexes that would speed up a slow grid. Nothing is shown where none would. */
export function SlowAdvice({ browse: { address, meta, state } }: { browse: Browse }) {
  const advice = useQuery(adviceQuery(address, describeRows({ ...state, page: 1 }, meta))).data?.advice ?? [];
  if (advice.length === 0) return null;
  return (
    <Popover width="min(560px, 92vw)" position="bottom-start">
      <Popover.Target>
        <Button variant="default" size="compact-xs" flex="none" leftSection={<IconBolt size={13} aria-hidden />}>
          {t('An index would speed this up')}
        </Button>
      </Popover.Target>
      <Popover.Dropdown>
        <Stack gap="sm">
          {advice.map(({ reason, statement }) => (
            <div key={statement}>
              <Text size="sm" mb={4}>
                {received(reason)}
              </Text>
              <Code block dir="ltr" style={{ whiteSpace: 'pre-wrap', userSelect: 'all' }}>
                {statement}
              </Code>
            </div>
          ))}
          <Text size="xs" c="dimmed">
            {t('Run these yourself: Backdesk never alters your database.')}
          </Text>
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}
