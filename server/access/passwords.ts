import { hash, verify } from '@node-rs/argon2';
import { ValidationError } from '../common/errors.ts';

const MIN_LENGTH = 8;
const MAX_LENGTH = 1000;

let decoy: Promise<string> | undefined;

/** Argon2id, at the library's defaults: 19 MiB and two passes, as OWASP advises. */
export const hashPassword = (password: string): Promise<string> => hash(password);

export function assertUsablePassword(password: string): void {
  if (password.length < MIN_LENGTH) throw new ValidationError({ password: `Use at least ${MIN_LENGTH} characters.` });
  if (password.length > MAX_LENGTH) throw new ValidationError({ password: `Use at most ${MAX_LENGTH} characters.` });
}

/** Joomla's hashes are bcrypt. They work, and are replaced at the next sign-in. */
export const isBcrypt = (stored: string): boolean => /^\$2[aby]\$\d\d\$[./A-Za-z\d]{53}$/.test(stored);

export async function verifyPassword(stored: string | null | undefined, password: string): Promise<boolean> {
  if (password.length > MAX_LENGTH) return false;
  if (stored && isBcrypt(stored)) return (await import('bcryptjs')).compare(password, stored);
  // An unknown name takes as long as a wrong password, so timing does not tell which names exist.
  const matches = await verify(stored ?? (await (decoy ??= hash('no account has this password'))), password);
  return matches && Boolean(stored);
}
