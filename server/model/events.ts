import { BackdeskError, ValidationError } from '../common/errors.ts';

/** Hears events through methods named after them, such as `onBeforeSave`. */
export type Listener = object;

/** A call of one handler; its result is whatever the handler gives. */
export type Hearing = () => unknown;

export function hearing(listener: Listener, method: string, args: unknown[]): Hearing[] {
  const handler: unknown = Reflect.get(listener, method);
  return typeof handler === 'function' ? [(): unknown => Reflect.apply(handler, listener, args)] : [];
}

const faultsInCode = [TypeError, ReferenceError, SyntaxError, RangeError];

/** What a site's own code throws is meant for the user, unless it is plainly a fault or holds SQL. */
export function asRefusal(error: unknown): unknown {
  if (typeof error === 'string') return new ValidationError(error);
  if (!(error instanceof Error) || error instanceof BackdeskError) return error;
  const isFault = faultsInCode.some((kind) => error instanceof kind) || 'errno' in error || 'nativeError' in error;
  const holdsSql = 'code' in error && error.message.includes(' - ');
  return isFault || holdsSql ? error : Object.assign(new ValidationError(error.message), { cause: error });
}

/** Calls each handler in turn, and says whether all agreed: returning `false` is an objection. */
export async function announce(hearings: readonly Hearing[], mayObject = true): Promise<boolean> {
  try {
    for (const hear of hearings) if ((await hear()) === false && mayObject) return false;
    return true;
  } catch (error) {
    throw asRefusal(error);
  }
}

/** For events in code that cannot wait. */
export function announceNow(event: string, hearings: readonly Hearing[]): void {
  for (const hear of hearings) {
    const result = hear();
    if (!(result instanceof Promise)) continue;
    result.catch(() => undefined);
    throw new TypeError(`A handler of on${event} must not be async, because its caller does not wait.`);
  }
}

/** An object's handlers, and the methods that it has beyond those of a class of ours. */
export function ownMethods(instance: object, base: object): string[] {
  const names = Object.keys(instance).filter((name) => /^on[A-Z]/.test(name));
  for (
    let each: object | null = Object.getPrototypeOf(instance);
    each && each !== base;
    each = Object.getPrototypeOf(each)
  )
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(each)))
      if (typeof value === 'function' && name !== 'constructor') names.push(name);
  return names;
}

export const handlersOf = (listener: Listener): string[] =>
  ownMethods(listener, Object.prototype).filter((name) => name.startsWith('on'));
