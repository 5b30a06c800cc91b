import { IconChevronRight } from '@tabler/icons-react';
import { useState, type ReactNode } from 'react';
import classes from './fold.module.css';

interface FoldProps {
  label: string;
  count?: number;
  /** It opens when this turns true, and can then be closed again. */
  opens?: boolean;
  className?: string;
  children: ReactNode;
}

/** What it holds is drawn when it is first opened, and kept from then on. */
export function Fold({ label, count, opens = false, className = '', children }: FoldProps) {
  const [state, setState] = useState({ isOpen: opens, wasOpen: opens, opens });
  if (opens !== state.opens) setState({ isOpen: opens || state.isOpen, wasOpen: opens || state.wasOpen, opens });
  return (
    <details
      className={`${classes.fold} ${className}`}
      open={state.isOpen}
      onToggle={({ currentTarget: { open } }) =>
        setState((last) => ({ ...last, isOpen: open, wasOpen: open || last.wasOpen }))
      }
    >
      <summary>
        <IconChevronRight size={15} aria-hidden />
        <span className={classes.label}>{label}</span>
        <span className={classes.count}>{count}</span>
      </summary>
      {state.wasOpen && children}
    </details>
  );
}
