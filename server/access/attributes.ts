import type { UserAccount, UserFields } from '../../shared/accounts.ts';
import { ForbiddenError, ValidationError } from '../common/errors.ts';
import { quoted } from '../common/naming.ts';
import type { Actor } from './actor.ts';
import type { Rulebook } from './rulebook.ts';

const OWN_FIELDS = ['id', 'username', 'email'] as const;
const MOST_ATTRIBUTES = 30;

export const isAttributeName = (name: string): boolean => /^\p{L}[\p{L}\p{N}_-]{0,39}$/u.test(name);

/** What `{user.x}` stands for. Nothing where the account lacks it. */
export function fieldOfUser(user: UserAccount | undefined, name: string): string | undefined {
  const own = OWN_FIELDS.find((each) => each === name);
  if (own) return String(user?.[own] ?? '') || undefined;
  return user?.attributes && Object.hasOwn(user.attributes, name) ? user.attributes[name] : undefined;
}

/** As the system database keeps them. One that is empty is not kept. */
export function storedAttributes(attributes: Record<string, string>): string | null {
  const kept = Object.entries(attributes).flatMap(([name, value]) =>
    value.trim() ? [[name, value.trim()] as const] : [],
  );
  const refuse = (message: string) => new ValidationError({ attributes: message });
  for (const [name, value] of kept) {
    if (!isAttributeName(name)) throw refuse(`${quoted(name)} cannot name an attribute. Use letters, digits, - and _.`);
    if (OWN_FIELDS.some((each) => each === name))
      throw refuse(`Every account has its own ${name}. Choose another name.`);
    if (!/^\P{Cc}{1,500}$/u.test(value)) throw refuse(`Give ${name} at most 500 characters, on one line.`);
  }
  if (kept.length > MOST_ATTRIBUTES) throw refuse(`An account has at most ${MOST_ATTRIBUTES} attributes.`);
  return kept.length > 0
    ? JSON.stringify(Object.fromEntries(kept.toSorted(([one], [other]) => (one < other ? -1 : 1))))
    : null;
}

/** Whatever a row rule goes by decides what somebody sees. So they cannot set it, nor can anybody whom such rules hold back. */
export function assertMaySetRuledFields(
  { user, permissions }: Actor,
  { declarations }: Rulebook,
  fields: UserFields,
  before?: UserAccount,
): void {
  const isHeld = permissions.isHeldBy([...declarations.limited]);
  if (permissions.isSuperUser || !(isHeld || (before && user?.id === before.id))) return;
  const changes = (name: 'username' | 'email') =>
    declarations.userFields.has(name) && fields[name] !== undefined && fields[name] !== (before?.[name] ?? '');
  const setsAttributes =
    fields.attributes && storedAttributes(fields.attributes) !== storedAttributes(before?.attributes ?? {});
  if (setsAttributes || changes('username') || changes('email'))
    throw new ForbiddenError('Row rules go by this, so you may not set it. Ask a super user.');
}
