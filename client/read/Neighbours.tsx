import { ActionIcon } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconChevronDown, IconChevronUp, type Icon } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useNavigate } from 'react-router';
import { neighboursQuery } from '../api/grid.ts';
import { lastList } from '../browse/lastGrid.ts';
import { recordPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import type { View } from '../app/view.ts';

type Side = 'previous' | 'next';

/** Steps to the records before and after this one, in the filter and order of the grid that it was opened from. */
export function Neighbours({ view: { address }, id, screen }: { view: View; id: string; screen: 'read' | 'edit' }) {
  const navigate = useNavigate();
  const { data, refetch } = useQuery(neighboursQuery(address, id, lastList(address)));
  // A step that is quicker than the answer waits for it.
  async function goTo(side: Side) {
    const other = (data ?? (await refetch({ cancelRefetch: false })).data)?.[side];
    if (other) await navigate(recordPath(address, screen, other));
  }
  useHotkeys(
    [
      ['alt+K', () => void goTo('previous'), { usePhysicalKeys: true }],
      ['alt+J', () => void goTo('next'), { usePhysicalKeys: true }],
    ],
    [],
  );
  const step = (Glyph: Icon, label: string, side: Side) => (
    <ActionIcon
      variant="default"
      aria-label={label}
      title={label}
      disabled={data?.[side] === null}
      onClick={() => void goTo(side)}
    >
      <Glyph size={16} aria-hidden />
    </ActionIcon>
  );
  return (
    <ActionIcon.Group ms="auto">
      {step(IconChevronUp, t('Previous record'), 'previous')}
      {step(IconChevronDown, t('Next record'), 'next')}
    </ActionIcon.Group>
  );
}
