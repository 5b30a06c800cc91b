import { ForbiddenError } from '../common/errors.ts';
import { pascalCase } from '../common/naming.ts';
import type { ControllerContainer } from '../controller/controller.ts';
import { announce, hearing, type Hearing } from '../model/events.ts';

export interface Dispatch {
  view: string;
  method: string;
  /** The request may change data. */
  writes: boolean;
}

/** Every request to a component passes here. It hears `onBeforeDispatch` and `onAfterDispatch`; `false` refuses. */
export class Dispatcher {
  readonly container: ControllerContainer;

  constructor(container: ControllerContainer) {
    this.container = container;
  }

  async dispatch<T>(request: Dispatch, work: () => Promise<T>): Promise<T> {
    const run = async () => {
      await this.#raise('BeforeDispatch', request);
      const reply = await work();
      await this.#raise('AfterDispatch', request, reply);
      return reply;
    };
    // The transaction starts this early only where a handler could still refuse after the work.
    const isOneChange = request.writes && this.#hearings('AfterDispatch', []).length > 0;
    return isOneChange ? (await this.container.change('', run)).result : run();
  }

  #hearings(event: string, args: unknown[]): Hearing[] {
    const forPlugins = `on${pascalCase(this.container.name)}Dispatcher${event}`;
    const plugins = this.container.internals.plugins.flatMap((plugin) => hearing(plugin, forPlugins, [this, ...args]));
    return [...hearing(this, `on${event}`, args), ...plugins];
  }

  async #raise(event: string, ...args: unknown[]): Promise<void> {
    if (!(await announce(this.#hearings(event, args)))) throw new ForbiddenError('This is not allowed.');
  }
}
