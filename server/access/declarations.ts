// What the XML says of groups. It names them, since their ids differ from one system database to the next.
import type { Asset } from '../../shared/accounts.ts';
import type { SystemDatabase } from '../system/system-database.ts';

export interface Declarations {
  /** Of the design layer that they were read with. */
  designRevision: number;
  rights: { asset: Asset; action: string; group: string; allow: boolean }[];
  /** In lower case: the groups that some guard holds back, and all that are named. */
  limited: ReadonlySet<string>;
  named: ReadonlySet<string>;
  /** Each `x` of a `{user.x}`. */
  userFields: ReadonlySet<string>;
}

const NONE: Declarations = {
  designRevision: 0,
  rights: [],
  limited: new Set(),
  named: new Set(),
  userFields: new Set(),
};

const declared = new WeakMap<SystemDatabase, Declarations>();

/** From now on, every rulebook of this connection has them. */
export const declare = (system: SystemDatabase, declarations: Declarations): void =>
  void declared.set(system, declarations);

export const declarationsIn = (system: SystemDatabase | undefined): Declarations =>
  (system && declared.get(system)) ?? NONE;
