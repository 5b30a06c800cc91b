import { ActionIcon } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { IconChevronDown, IconChevronUp, type Icon } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useNavigate } from 'react-router';
import { neighboursQuery } from '../api/grid.ts';
import { lastList } from '../browse/lastGrid.ts';
import { recordPath } from '../paths.ts';
import { t } from '../translate.ts';
import type { View } from '../view.ts';

/** Steps to the records before and after this one, in the filter and order of the grid that it was opened from. */
export function Neighbours({ view: { address }, id, screen }: { view: View; id: string; screen: 'read' | 'edit' }) {
  const navigate = useNavigate();
  const { previous, next } = useQuery(neighboursQuery(address, id, lastList(address))).data ?? {};
  const goTo = (other: string | null | undefined) => () => {
    if (other) void navigate(recordPath(address, screen, other));
  };
  useHotkeys(
    [
      ['alt+K', goTo(previous), { usePhysicalKeys: true }],
      ['alt+J', goTo(next), { usePhysicalKeys: true }],
    ],
    [],
  );
  const step = (Glyph: Icon, label: string, other: string | null | undefined) => (
    <ActionIcon variant="default" aria-label={label} title={label} disabled={!other} onClick={goTo(other)}>
      <Glyph size={16} aria-hidden />
    </ActionIcon>
  );
  return (
    <ActionIcon.Group ms="auto">
      {step(IconChevronUp, t('Previous record'), previous)}
      {step(IconChevronDown, t('Next record'), next)}
    </ActionIcon.Group>
  );
}
