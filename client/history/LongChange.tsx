import { useLongChange } from '../api/longChanges.ts';
import { onDemand } from '../ui/onDemand.tsx';

const ProgressDialog = onDemand(async () => (await import('./ProgressDialog.tsx')).ProgressDialog);

/** Shows how far a long task or undo has got. */
export function LongChange() {
  const progress = useLongChange();
  return progress && <ProgressDialog key={progress.changeId} {...progress} />;
}
