import { Group, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Panel } from '../ui/Page.tsx';

interface SectionProps {
  title: string;
  description: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function Section({ title, description, action, children }: SectionProps) {
  return (
    <Panel maw={760}>
      <Group justify="space-between" p="md">
        <div>
          <Title order={2} fz={15}>
            {title}
          </Title>
          <Text size="sm" c="dimmed">
            {description}
          </Text>
        </div>
        {action}
      </Group>
      {children}
    </Panel>
  );
}
