import { Tabs, Text } from '@mantine/core';
import { IconAlertCircle } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { RelatedList, ViewMeta } from '../../shared/metadata.ts';
import { viewMetaQuery } from '../api/queries.ts';
import { t } from '../app/translate.ts';
import { formatNumber } from '../format/numbers.ts';
import { Loaded } from '../ui/Loaded.tsx';
import { Panel } from '../ui/Page.tsx';

interface RelatedTabsProps {
  lists: RelatedList[];
  /** Draws a list, given the metadata of its own grid. */
  children: (list: RelatedList, target: ViewMeta) => ReactNode;
  isFaulty?: (list: RelatedList) => boolean;
  /** By list. */
  counts?: ReadonlyMap<string, number>;
  className?: string;
}

/** A tab for each list. Nothing is fetched for one until it is opened, and from then on it keeps what is typed in it. */
export function RelatedTabs({ lists, children, isFaulty, counts, className }: RelatedTabsProps) {
  const [visited, setVisited] = useState<string[]>([]);
  const shown = visited.find((name) => lists.some((list) => list.name === name)) ?? lists[0]?.name ?? '';
  const open = (name: string) => setVisited([...new Set([name, shown, ...visited])]);
  const indexOf = (name: string) => String(lists.findIndex((list) => list.name === name));
  if (lists.length === 0) return null;
  return (
    <Panel className={className}>
      <Tabs
        value={indexOf(shown)}
        onChange={(value) => open(lists[Number(value)]?.name ?? shown)}
        keepMountedMode="display-none"
      >
        <Tabs.List px="xs" aria-label={t('Related records')}>
          {lists.map((list, index) => (
            <Tabs.Tab
              key={list.name}
              value={String(index)}
              py={13}
              fw={500}
              rightSection={
                isFaulty?.(list) && (
                  <IconAlertCircle
                    size={15}
                    color="var(--mantine-color-error)"
                    role="img"
                    aria-label={t('has errors')}
                  />
                )
              }
            >
              {list.label}
              {counts?.has(list.name) && (
                <Text span size="xs" c="dimmed" ms={6} aria-hidden>
                  {formatNumber(counts.get(list.name) ?? 0)}
                </Text>
              )}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        {lists.map((list, index) => (
          <Tabs.Panel key={list.name} value={String(index)}>
            {(list.name === shown || visited.includes(list.name)) && <WithTarget list={list}>{children}</WithTarget>}
          </Tabs.Panel>
        ))}
      </Tabs>
    </Panel>
  );
}

function WithTarget({ list, children }: { list: RelatedList; children: RelatedTabsProps['children'] }) {
  return <Loaded query={useQuery(viewMetaQuery(list.target, 'browse'))}>{(target) => children(list, target)}</Loaded>;
}
