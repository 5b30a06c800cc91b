import { Button, Divider } from '@mantine/core';
import {
  IconArchive,
  IconCopy,
  IconEye,
  IconEyeOff,
  IconLockOpen,
  IconPencil,
  IconPlus,
  IconRestore,
  IconTrash,
  IconTrashX,
} from '@tabler/icons-react';
import { createElement, type ComponentType } from 'react';
import { Link } from 'react-router';
import type { ToolbarButton } from '../../shared/metadata.ts';
import { createRegistry } from '../registries/registry.ts';

export interface ToolbarButtonProps {
  button: ToolbarButton;
  primary: boolean;
  disabled: boolean;
  running: boolean;
  onPress: () => void;
}

const icons = new Map([
  ['new', IconPlus],
  ['addNew', IconPlus],
  ['edit', IconPencil],
  ['copy', IconCopy],
  ['publish', IconEye],
  ['unpublish', IconEyeOff],
  ['archive', IconArchive],
  ['trash', IconTrash],
  ['delete', IconTrashX],
  ['restore', IconRestore],
  ['checkin', IconLockOpen],
]);

/** FOF has two types for most buttons, such as `publish` and `publishList`. */
export function kindOf({ type }: ToolbarButton): string {
  return type.replace(/List$/, '');
}

export function ActionButton({ button, primary, disabled, running, onPress }: ToolbarButtonProps) {
  const icon = icons.get(kindOf(button));
  return (
    <Button
      variant={primary ? 'filled' : 'default'}
      px="sm"
      c={button.danger && !disabled ? 'var(--mantine-color-error)' : undefined}
      leftSection={icon && createElement(icon, { size: 16, stroke: 1.7, 'aria-hidden': true })}
      disabled={disabled}
      loading={running}
      data-needs-selection={button.needsSelection || undefined}
      onClick={onPress}
    >
      {button.label}
    </Button>
  );
}

function LinkButton({ button: { href = '', label } }: ToolbarButtonProps) {
  const look = { variant: 'default', px: 'sm', children: label };
  if (href.startsWith('/')) return <Button {...look} component={Link} to={href} />;
  return <Button {...look} component="a" href={href} target="_blank" rel="noreferrer" />;
}

function ButtonDivider() {
  return <Divider orientation="vertical" my={6} mx={2} visibleFrom="sm" />;
}

/** By a button's `task`, then by its `type`, then by its `action`. Any other button is an ActionButton. */
export const toolbarButtons = createRegistry<ComponentType<ToolbarButtonProps>>({
  link: LinkButton,
  divider: ButtonDivider,
});
