import { messageOf } from './errors.ts';

/** An error for the log: what and where, without the values that drivers attach. */
export function loggable(error: unknown): { type: string; message: string; stack?: string } {
  const frames =
    error instanceof Error ? error.stack?.split('\n').filter((line) => line.startsWith('    at ')) : undefined;
  return {
    type: error instanceof Error ? error.name : typeof error,
    message: messageOf(error),
    stack: frames?.join('\n'),
  };
}
