import type { ControllerContainer } from '../controller/definition.ts';
import { ForbiddenError } from '../errors.ts';
import { announce, hearing } from '../model/events.ts';
import { pascalCase } from '../naming.ts';

export interface Dispatch {
  view: string;
  method: string;
}

/** Every request to a component passes here. It hears `onBeforeDispatch` and `onAfterDispatch`; `false` refuses. */
export class Dispatcher {
  readonly container: ControllerContainer;

  constructor(container: ControllerContainer) {
    this.container = container;
  }

  async dispatch<T>(request: Dispatch, work: () => Promise<T>): Promise<T> {
    await this.#raise('BeforeDispatch', request);
    const reply = await work();
    await this.#raise('AfterDispatch', request, reply);
    return reply;
  }

  async #raise(event: string, ...args: unknown[]): Promise<void> {
    const forPlugins = `on${pascalCase(this.container.name)}Dispatcher${event}`;
    const plugins = this.container.internals.plugins.flatMap((plugin) => hearing(plugin, forPlugins, [this, ...args]));
    if (!(await announce([...hearing(this, `on${event}`, args), ...plugins])))
      throw new ForbiddenError('This is not allowed.');
  }
}
