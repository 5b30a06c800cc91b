import { BackdeskError } from '../common/errors.ts';

/** How far a change has got, and whether it is still wanted. */
export class Progress {
  done = 0;
  /** How many records it is about; 0 until that is known. */
  of = 0;
  isCancelled = false;

  advance(): void {
    if (this.done < this.of) this.done += 1;
  }

  assertWanted(): void {
    if (this.isCancelled) throw new BackdeskError(409, 'cancelled', 'This was cancelled, and nothing was changed.');
  }
}
