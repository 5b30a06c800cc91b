import { Anchor, Button, Group, Menu } from '@mantine/core';
import { IconCornerDownRight, IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { t } from '../app/translate.ts';
import { DotsMenu } from '../ui/DotsMenu.tsx';

export function NewButton({ children, onClick }: { children: string; onClick: () => void }) {
  return (
    <Button px="sm" leftSection={<IconPlus size={16} aria-hidden />} onClick={onClick}>
      {children}
    </Button>
  );
}

/** A row's name, which opens its form. */
export function NameButton({ children, onClick }: { children: string; onClick: () => void }) {
  return (
    <Anchor component="button" inherit fw={500} onClick={onClick}>
      {children}
    </Anchor>
  );
}

export function Indented({ depth, children }: { depth: number; children: ReactNode }) {
  return (
    <Group gap={6} wrap="nowrap" ps={Math.max(0, depth - 1) * 16}>
      {depth > 0 && <IconCornerDownRight size={14} color="var(--mantine-color-dimmed)" aria-hidden />}
      {children}
    </Group>
  );
}

/** By label. An action that does not apply to the row is `false`. */
export function RowMenu({ name, actions }: { name: string; actions: Record<string, (() => void) | false> }) {
  return (
    <DotsMenu label={t('Actions for {name}', { name })}>
      {Object.entries(actions).map(
        ([label, run]) =>
          run && (
            <Menu.Item key={label} onClick={run}>
              {label}
            </Menu.Item>
          ),
      )}
    </DotsMenu>
  );
}
