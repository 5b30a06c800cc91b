import type { Task } from '../controller.ts';
import { copyingTasks } from './copying.ts';
import { lockingTasks } from './locking.ts';
import { orderingTasks } from './ordering.ts';
import { removingTasks } from './removing.ts';
import { restoringTasks } from './restoring.ts';
import { stateTasks } from './states.ts';

export const builtInTasks: Record<string, Task> = {
  ...stateTasks,
  ...removingTasks,
  ...copyingTasks,
  ...lockingTasks,
  ...orderingTasks,
  ...restoringTasks,
};
