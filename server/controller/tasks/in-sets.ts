import { DataModel } from '../../model/data-model.ts';
import { findColumn } from '../../orm/entity.ts';
import { Controller, type TaskCall } from '../controller.ts';

const isReadEvent = /^on(BeforeBuildQuery|AfterGetItemsArray)$/;

/** An object's handlers, and the methods that it has beyond those of a class of ours. */
function ownMethods(instance: object, base: object): string[] {
  const names = Object.keys(instance).filter((name) => /^on[A-Z]/.test(name));
  for (
    let each: object | null = Object.getPrototypeOf(instance);
    each && each !== base;
    each = Object.getPrototypeOf(each)
  )
    names.push(
      ...Object.entries(Object.getOwnPropertyDescriptors(each)).flatMap(([name, { value }]) =>
        typeof value === 'function' && name !== 'constructor' ? name : [],
      ),
    );
  return names;
}

/** Whether any code but ours could run between two records, and look at the database. */
function isWatched(controller: Controller, record: DataModel): boolean {
  const behaviourNames = record.$definition.behaviours.flatMap((each) => ownMethods(each, Object.prototype));
  return (
    controller.container.internals.plugins.length > 0 ||
    record.$entity.application !== undefined ||
    ownMethods(record, DataModel.prototype).length + ownMethods(controller, Controller.prototype).length > 0 ||
    behaviourNames.some((name) => name.startsWith('on') && !isReadEvent.test(name))
  );
}

/** Does the same to each of a task's records. Where nobody hears of them one by one, they are written in sets. */
export async function forEachRecord(
  { records, params, controller, change }: TaskCall,
  work: (record: DataModel) => Promise<unknown>,
): Promise<void> {
  const all = async () => {
    for (const record of records) await work(record);
  };
  const [first] = records;
  if (!first || isWatched(controller, first)) return all();
  // A slug that is being filled in must differ from those of the records before it.
  const slug = findColumn(first.$entity, 'slug');
  const rows = [...records].map((record) => record.$row());
  return slug && (slug.name in params || rows.some((row) => !row.get(slug.name)))
    ? all()
    : change.inSets(first.$entity, rows, all);
}
