import { setFlagsFromString } from 'node:v8';

/**
 * On a large machine V8 lets its heap grow to four times what is in use before it collects, and a long export or
 * import gets there. This is for our own processes alone: an app that we are mounted in keeps its settings.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=50');
}
