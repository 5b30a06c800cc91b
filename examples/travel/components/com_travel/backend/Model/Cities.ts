import { DataModel, ValidationError } from 'backdesk';

// Somewhere on Earth it is already this much later than in UTC.
const FURTHEST_ZONE_MS = 14 * 3_600_000;

export default class Cities extends DataModel {
  /** Runs on every save, whether from the form, a task or your own code. Throwing rolls the whole change back. */
  onBeforeCheck() {
    const reviewedOn = this.getFieldValue('reviewed_on');
    const today = new Date(Date.now() + FURTHEST_ZONE_MS).toISOString().slice(0, 10);
    if (typeof reviewedOn === 'string' && reviewedOn > today) {
      throw new ValidationError({ reviewed_on: 'A review cannot lie in the future.' });
    }
  }
}
