import { ActionIcon, Button, Group, Text, Title } from '@mantine/core';
import { IconArrowLeft, IconPlus, IconX } from '@tabler/icons-react';
import { useEffect, useRef } from 'react';

export function BackButton({
  label,
  title,
  note,
  onClick,
}: {
  label: string;
  title: string;
  note?: string;
  onClick: () => void;
}) {
  // What was pressed to get here has gone, and the focus with it.
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (document.activeElement === document.body) button.current?.focus();
  }, []);
  return (
    <Group gap={6} mb="sm" wrap="nowrap">
      <ActionIcon ref={button} variant="subtle" color="gray" aria-label={label} onClick={onClick}>
        <IconArrowLeft size={16} aria-hidden />
      </ActionIcon>
      <Title order={3} fz={15} lineClamp={1}>
        {title}
      </Title>
      <Text size="xs" c="dimmed" ff="monospace" truncate>
        {note}
      </Text>
    </Group>
  );
}

export function AddButton({ children, onClick }: { children: string; onClick?: () => void }) {
  return (
    <Button
      variant="subtle"
      size="compact-sm"
      w="fit-content"
      leftSection={<IconPlus size={14} aria-hidden />}
      onClick={onClick}
    >
      {children}
    </Button>
  );
}

export function RemoveButton({ label, onClick }: { label: string; onClick: () => void }) {
  return (
    <ActionIcon variant="subtle" color="gray" flex="none" aria-label={label} onClick={onClick}>
      <IconX size={14} aria-hidden />
    </ActionIcon>
  );
}

/** Under an editor: removes the whole of what it edits. Like any save, that can be undone. */
export function DangerLink({ children, onClick }: { children: string; onClick: () => void }) {
  return (
    <Button variant="subtle" color="red" size="compact-sm" mb="md" onClick={onClick}>
      {children}
    </Button>
  );
}

/** For the input that a step was asked for. It waits for the menu that asked, which takes the focus back as it closes. */
export function useFocusWhen<Element extends HTMLElement>(isWanted: boolean) {
  const element = useRef<Element>(null);
  useEffect(() => {
    if (!isWanted) return undefined;
    const timer = setTimeout(() => element.current?.focus(), 50);
    return () => clearTimeout(timer);
  }, [isWanted]);
  return element;
}
