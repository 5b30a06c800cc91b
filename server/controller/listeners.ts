// Whether any code but ours could run in the middle of some work, and look at the database or at its results.
import { DataModel } from '../model/data-model.ts';
import { handlersOf, ownMethods } from '../model/events.ts';
import { Controller } from './controller.ts';

const isReadEvent = /^on(BeforeBuildQuery|AfterGetItemsArray)$/;

function isModelHeard(record: DataModel, isWanted: (event: string) => boolean): boolean {
  const ofBehaviours = record.$definition.behaviours.flatMap(handlersOf);
  return ownMethods(record, DataModel.prototype).length > 0 || ofBehaviours.some(isWanted);
}

export const isEachWriteHeard = (controller: Controller, record: DataModel): boolean =>
  controller.$hasListeners() ||
  record.$entity.application !== undefined ||
  isModelHeard(record, (event) => !isReadEvent.test(event));

export const isEachPageHeard = (controller: Controller, model: DataModel): boolean =>
  controller.$hasListeners() || isModelHeard(model, (event) => event === 'onAfterGetItemsArray');
