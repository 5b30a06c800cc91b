import type { Change } from '../../history/change.ts';
import type { Behaviour } from '../behaviour.ts';

const keep = (_model: unknown, change: Change) => void (change.kept = true);

/** Every model has a history. This one's is kept for good, whatever the retention period. */
export const contentHistory: Behaviour = { onAfterSave: keep, onAfterDelete: keep };
