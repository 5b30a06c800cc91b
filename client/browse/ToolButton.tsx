import { Button, type ButtonProps, type ElementProps } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import classes from './browse.module.css';

interface ToolButtonProps extends ButtonProps, ElementProps<'button', keyof ButtonProps> {
  icon: Icon;
  children: string;
  /** Its words give way where the bar is narrow. */
  minor?: boolean;
}

/** A button of the bar above a grid. */
export function ToolButton({ icon: Glyph, minor, children, className = '', ...props }: ToolButtonProps) {
  return (
    <Button
      variant="default"
      px="sm"
      maw="100%"
      classNames={{ label: classes.toolLabel }}
      aria-label={children}
      title={minor ? children : undefined}
      className={`${className} ${minor ? classes.minor : ''}`}
      leftSection={<Glyph size={16} stroke={1.7} aria-hidden />}
      {...props}
    >
      {children}
    </Button>
  );
}
