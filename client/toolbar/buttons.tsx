import { Button, Divider } from '@mantine/core';
import {
  IconArchive,
  IconCopy,
  IconEye,
  IconEyeOff,
  IconLockOpen,
  IconPencil,
  IconPlus,
  IconTrash,
  IconTrashX,
} from '@tabler/icons-react';
import type { ComponentType } from 'react';
import type { ToolbarButton } from '../../shared/metadata.ts';
import { createRegistry } from '../registry.ts';

export interface ToolbarButtonProps {
  button: ToolbarButton;
  primary: boolean;
  disabled: boolean;
  running: boolean;
  onPress: () => void;
}

const taskIcons = new Map([
  ['add', IconPlus],
  ['edit', IconPencil],
  ['copy', IconCopy],
  ['publish', IconEye],
  ['unpublish', IconEyeOff],
  ['archive', IconArchive],
  ['trash', IconTrash],
  ['remove', IconTrashX],
  ['checkin', IconLockOpen],
]);

export function ActionButton({ button, primary, disabled, running, onPress }: ToolbarButtonProps) {
  const Symbol = taskIcons.get(button.task);
  return (
    <Button
      variant={primary ? 'filled' : 'default'}
      px="sm"
      c={button.danger && !disabled ? 'var(--mantine-color-error)' : undefined}
      leftSection={Symbol && <Symbol size={16} stroke={1.7} aria-hidden />}
      disabled={disabled}
      loading={running}
      data-needs-selection={button.needsSelection || undefined}
      onClick={onPress}
    >
      {button.label}
    </Button>
  );
}

function LinkButton({ button }: ToolbarButtonProps) {
  return (
    <Button component="a" href={button.href} rel="noreferrer" variant="default" px="sm">
      {button.label}
    </Button>
  );
}

function ButtonDivider() {
  return <Divider orientation="vertical" my={6} mx={2} visibleFrom="sm" />;
}

/** By a button's `type`, then by its `action`. Any other button is an ActionButton. */
export const toolbarButtons = createRegistry<ComponentType<ToolbarButtonProps>>({
  link: LinkButton,
  divider: ButtonDivider,
});
