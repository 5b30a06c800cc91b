import { createContext } from 'react';
import type { Item } from '../../shared/replies.ts';

interface Surroundings {
  /** The rows on screen, so that a column can fetch for all of its cells at once. */
  rows?: Item[];
  /** Missing where a cell may not run tasks. */
  runTask?: (task: string, label: string, id: string) => void;
}

export const CellScope = createContext<Surroundings>({});
