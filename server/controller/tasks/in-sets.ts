import { DataModel } from '../../model/data-model.ts';
import { withoutHiddenFields } from '../../model/saving.ts';
import type { TaskCall } from '../controller.ts';
import { isEachWriteHeard } from '../listeners.ts';

/** Does the same to each of a task's records. Where nobody hears of them one by one, they are written in sets. */
export async function forEachRecord(
  { records, controller, change }: TaskCall,
  work: (record: DataModel) => Promise<unknown>,
): Promise<void> {
  const [first] = records;
  if (!first) return;
  const all = async () => {
    for (const record of records) await work(record);
  };
  const rows =
    records.length > 1 && !isEachWriteHeard(controller, first)
      ? [...records].map((record) => record.$row())
      : undefined;
  // A set is written after its records' own saves have ended, so they cannot reword what the database says.
  await (rows ? change.inSets(first.$entity, rows, all) : all()).catch((error: unknown) => {
    throw withoutHiddenFields(first, error);
  });
}
