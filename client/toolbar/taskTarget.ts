import type { TaskRequest } from '../../shared/replies.ts';

/** The records that a task is to act on, and how many they are. */
export interface TaskTarget {
  request: TaskRequest;
  count: number;
}
