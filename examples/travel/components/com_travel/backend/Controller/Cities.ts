import { Controller, type TaskCall, type TaskOptions } from 'backdesk';

export default class Cities extends Controller {
  static override tasks: Record<string, TaskOptions> = {
    review: {
      label: 'Review',
      rule: 'core.edit.state',
      params: {
        reviewed_on: { title: 'Reviewed on', type: 'string', format: 'date', required: true },
        remark: { type: 'string', maxLength: 200, description: 'Added to the notes of each city.' },
      },
    },
  };

  /** Gets the selected cities and the checked parameters. All its saves are one change, with one Undo. */
  async review({ records, params: { reviewed_on, remark } }: TaskCall) {
    for (const city of records) {
      const notes = [city.notes, remark].filter((text) => typeof text === 'string' && text !== '').join('\n');
      await city.save({ reviewed_on, notes: notes || null });
    }
    return { message: `Reviewed ${records.length} ${records.length === 1 ? 'city' : 'cities'}.` };
  }
}
