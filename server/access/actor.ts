import type { UserAccount } from '../../shared/accounts.ts';
import { Permissions } from './permissions.ts';
import { Rulebook } from './rulebook.ts';

/** Who is acting. */
export interface Actor {
  /** Absent for a guest and for trusted code. */
  user: UserAccount | undefined;
  permissions: Permissions;
  /** The library and the command line, to which no rule applies. */
  trusted: boolean;
  /** Why this actor may change nothing at present. */
  readOnly?: string;
  /** The client's address, for the log. */
  address?: string;
}

const allPowerful = new Rulebook(
  0,
  [{ id: 0, parentId: null, name: 'the server' }],
  [],
  [{ asset: {}, action: 'core.admin', group: 0, allow: true }],
);

export const trustedActor: Actor = { user: undefined, permissions: new Permissions(allPowerful, [0]), trusted: true };
