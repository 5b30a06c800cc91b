import type { ButtonProps } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';

/** The look of a quiet button with an icon, as above a record. */
export function toolProps(Glyph: Icon): ButtonProps {
  return {
    variant: 'subtle',
    color: 'gray',
    size: 'compact-sm',
    leftSection: <Glyph size={15} stroke={1.7} aria-hidden />,
  };
}
