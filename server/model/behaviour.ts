import type { Description } from '../../shared/description.ts';
import type { RowModifier } from '../orm/entity.ts';
import type { Query } from '../orm/query.ts';
import type { DataModel } from './data-model.ts';

/**
 * Hears a model's events: `onBeforeSave(model, data)` and so on, after the model's own class.
 * One object serves every request, so it must keep nothing on itself.
 */
export interface Behaviour {
  /** The rows that exist for this model's user, however the model is reached: a description, or an Objection modifier. */
  restrict?(model: DataModel): Description | RowModifier | undefined;
  /** Fields that a save accepts although the table has no such column. */
  extraFields?: string[];
  [event: `on${string}`]: ((model: DataModel, ...args: never[]) => unknown) | undefined;
}

/** The built-in ones may also write conditions that a description cannot express. */
export interface BuiltInBehaviour extends Behaviour {
  narrow?(model: DataModel): Query | undefined;
}
