import { createContext } from 'react';
import type { Item, LocksReply } from '../../shared/replies.ts';

interface Surroundings {
  /** The rows on screen, so that a column can fetch for all of its cells at once. */
  rows?: Item[];
  /** Who is editing which of them; missing outside a grid. */
  locks?: LocksReply['locks'];
  /** Missing where a cell may not run tasks. */
  runTask?: (task: string, label: string, id: string) => void;
}

export const CellScope = createContext<Surroundings>({});
