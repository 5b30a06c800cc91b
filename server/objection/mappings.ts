// What Objection keeps of a class beyond its typings.
import type { Model, Relation } from 'objection';
import { messageOf } from '../common/errors.ts';
import { remembered } from '../common/lists.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { RowModifier } from '../orm/entity.ts';

/** A setting such as `tableName` or `idColumn`, which a class may also give as a method. */
function settingOf(Class: typeof Model, name: 'tableName' | 'idColumn'): unknown {
  const setting: unknown = Class[name];
  return typeof setting === 'function' ? Reflect.apply(setting, Class, []) : setting;
}

export const tableNameOf = (Class: typeof Model): string => String(settingOf(Class, 'tableName'));

export const idColumnsOf = (Class: typeof Model): string[] => [settingOf(Class, 'idColumn') ?? []].flat().map(String);

export interface Mapping extends Relation {
  joinTableModelClass?: typeof Model | null;
  modify?: RowModifier | null;
  joinTableModify?: RowModifier | null;
}

const read = new WeakMap<typeof Model, (Mapping | string)[]>();

/** Each mapping, or what is wrong with it. They are kept, since Objection complains of a faulty one only once. */
function readMappings(Class: typeof Model): (Mapping | string)[] {
  const attempt = <T>(work: () => T[]): (T | string)[] => {
    try {
      return work();
    } catch (error) {
      return [messageOf(error)];
    }
  };
  return remembered(read, Class, () =>
    attempt(() => {
      const { relationMappings: written } = Class;
      const names = Object.keys((typeof written === 'function' ? written.call(Class) : written) ?? {});
      return names.flatMap((name) => attempt((): Mapping[] => [Class.getRelation(name)]));
    }),
  );
}

/** A faulty mapping is reported, and costs only itself. */
export function mappingsOf(Class: typeof Model, diagnostics: Diagnostics): Mapping[] {
  return readMappings(Class).flatMap((mapping) => {
    if (typeof mapping !== 'string') return mapping;
    diagnostics.error(undefined, `A relation of the class ${Class.name} is left out: ${mapping}`);
    return [];
  });
}

/** The class does something of its own to what it is about to write. */
export function hasBeforeHook(Class: typeof Model, event: 'Insert' | 'Update' | 'Delete'): boolean {
  return overrides(Class.prototype, `$before${event}`) || overrides(Class, `before${event}`);
}

export const hasHook = (Class: typeof Model, event: 'Insert' | 'Update' | 'Delete'): boolean =>
  hasBeforeHook(Class, event) || overrides(Class.prototype, `$after${event}`) || overrides(Class, `after${event}`);

/** Objection's own Model defines every hook, so a second definition is the application's. */
export function overrides(holder: object, method: string): boolean {
  let definitions = 0;
  for (let each: object | null = holder; each; each = Object.getPrototypeOf(each))
    definitions += Number(Object.hasOwn(each, method));
  return definitions > 1;
}
