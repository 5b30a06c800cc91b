import { useEffect } from 'react';

export interface Command {
  label: string;
  run: () => void;
}

const sources = new Set<() => Command[]>();

/** Offers commands in the palette for as long as the caller is on the screen. */
export function useCommands(commands: () => Command[]): void {
  useEffect(() => {
    sources.add(commands);
    return () => void sources.delete(commands);
  }, [commands]);
}

export const screenCommands = (): Command[] => [...sources].flatMap((commands) => commands());
