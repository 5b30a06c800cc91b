import { isJson } from '../common/input.ts';
import { remembered } from '../common/lists.ts';
import { capitalise, pascalCase } from '../common/naming.ts';
import type { Behaviour } from './behaviour.ts';
import type { ModelContainer, ModelDefinition, ModelOptions } from './definition.ts';
import { announce, announceNow, hearing, type Hearing } from './events.ts';

// A bulk task raises millions of events, mostly for nobody.
const handlerNames = new Map<string, string>();
const NOBODY_HEARD = Promise.resolve();

/**
 * Business logic that acts on its state, never on the request itself.
 * Get instances from `container.model(name)`; each is new, and none outlives its request.
 */
export class Model {
  /** Settings that take the place of those in fof.xml. */
  static options: Partial<ModelOptions> = {};
  /** Names of behaviours, or behaviours themselves, in addition to those in fof.xml. */
  static behaviours: (string | Behaviour)[] = [];

  readonly container: ModelContainer;
  /** Its name starts with `$` so that no column's property can clash with it. */
  readonly $definition: ModelDefinition;
  readonly #state = new Map<string, unknown>();
  #savesState = true;
  #ignoresRequest: boolean;
  #isPopulated = false;

  constructor(container: ModelContainer, definition: ModelDefinition) {
    this.container = container;
    this.$definition = definition;
    this.#ignoresRequest = definition.options.ignoreRequest;
  }

  getName(): string {
    return this.$definition.name;
  }

  /** The prefix under which this model's state is remembered. */
  getHash(): string {
    const { component, name, options } = this.$definition;
    const hash = options.hash?.replace(/[^\w.-]/g, '') || [component, options.hashView, name].filter(Boolean).join('.');
    return hash.endsWith('.') ? hash : `${hash}.`;
  }

  /** What was set; else the request's parameter; else what this user's earlier requests left. */
  getState(key: string, otherwise?: unknown): unknown {
    if (!this.#isPopulated) {
      this.#isPopulated = true;
      this.populateState();
    }
    if (this.#state.has(key)) return this.#state.get(key) ?? otherwise;
    if (this.#ignoresRequest || this.$definition.options.usePopulate) return otherwise;
    const { input, internals } = this.container;
    if (!Object.hasOwn(input, key)) return internals.remembered.get(this.stateProfile(), key) ?? otherwise;
    this.#remember(key, input[key]);
    return input[key] ?? otherwise;
  }

  setState(key: string, value: unknown): this {
    this.#state.set(key, value);
    this.#remember(key, value);
    return this;
  }

  clearState(): this {
    this.#state.clear();
    return this;
  }

  /** Whether state that is set or read from now on is remembered for the user. */
  savestate(remember: boolean): this {
    this.#savesState = remember;
    return this;
  }

  /** Whether to pass over the request and the remembered state from now on. */
  setIgnoreRequest(ignore: boolean): this {
    this.#ignoresRequest = ignore;
    return this;
  }

  /** A new, empty instance that knows only the state that you set. */
  tmpInstance(): this {
    const instance = this.$definition.create(this.container, this.$definition.options, true);
    if (!this.#isLikeThis(instance)) throw new TypeError(`${this.getName()} was not made by its factory.`);
    instance.#isPopulated = true;
    return instance.savestate(false).setIgnoreRequest(true);
  }

  /** Tells this class, then the behaviours, then the plugins. A handler stops the work by throwing. */
  triggerEvent(event: string, ...args: unknown[]): Promise<void> {
    const hearings = this.#hearings(event, args);
    return hearings.length === 0 ? NOBODY_HEARD : announce(hearings, false).then(() => undefined);
  }

  /** The same, for code that cannot wait; its handlers must not be async. */
  triggerEventNow(event: string, ...args: unknown[]): void {
    announceNow(event, this.#hearings(event, args));
  }

  /** Override it to give the state its first values. */
  protected populateState(): void {}

  protected stateProfile(): string {
    return this.getHash();
  }

  #isLikeThis(other: Model): other is this {
    return other.constructor === this.constructor;
  }

  #remember(key: string, value: unknown): void {
    if (this.#savesState)
      this.container.internals.remembered.set(this.stateProfile(), key, isJson(value) ? value : undefined);
  }

  #hearings(event: string, args: unknown[]): Hearing[] {
    const method = remembered(handlerNames, event, () => `on${event.replace(/^on(?=[A-Z])/, '')}`);
    const { component, name: model, behaviours } = this.$definition;
    const hearings = hearing(this, method, args);
    for (const behaviour of behaviours)
      if (method in behaviour) hearings.push(...hearing(behaviour, method, [this, ...args]));
    for (const plugin of this.container.internals.plugins)
      hearings.push(
        ...hearing(plugin, `on${pascalCase(component)}Model${pascalCase(model)}${method.slice(2)}`, [this, ...args]),
      );
    return hearings;
  }
}

/** Makes a class's own methods raise `onBefore<Method>` and `onAfter<Method>`. `isBase` marks where its own end. */
export function raiseEventsAround(bound: typeof Model, isBase: (prototype: object) => boolean): void {
  const own: object[] = [];
  let base: object = Object.getPrototypeOf(bound.prototype);
  for (; !isBase(base); base = Object.getPrototypeOf(base)) own.unshift(base);
  for (const [name, { value: method }] of own.flatMap((each) =>
    Object.entries(Object.getOwnPropertyDescriptors(each)),
  )) {
    if (typeof method !== 'function' || name in base || /^(on|orm)[A-Z]|^[gs]et\w+Attribute$/.test(name)) continue;
    const [before, after] = [`Before${capitalise(name)}`, `After${capitalise(name)}`];
    async function waiting(this: Model, ...args: unknown[]) {
      await this.triggerEvent(before, ...args);
      const result: unknown = await Reflect.apply(method, this, args);
      await this.triggerEvent(after, result);
      return result;
    }
    function atOnce(this: Model, ...args: unknown[]) {
      this.triggerEventNow(before, ...args);
      const result: unknown = Reflect.apply(method, this, args);
      this.triggerEventNow(after, result);
      return result;
    }
    const value = method.constructor.name === 'AsyncFunction' ? waiting : atOnce;
    Object.defineProperty(bound.prototype, name, { value, writable: true, configurable: true });
  }
}
