import { Anchor, Group, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Panel } from '../ui/Page.tsx';

interface CardProps {
  title: string;
  to: string;
  note?: ReactNode;
  children: ReactNode;
}

export function Card({ title, to, note, children }: CardProps) {
  return (
    <Panel aria-label={title} pos="relative">
      <Group justify="space-between" wrap="nowrap" px="md" pt="sm" pb={6} mih={48}>
        <Title order={2} fz={15}>
          <Anchor component={Link} to={to} inherit c="inherit">
            {title}
          </Anchor>
        </Title>
        {note}
      </Group>
      {children}
    </Panel>
  );
}
