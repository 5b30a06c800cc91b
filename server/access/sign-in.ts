import type { UserAccount } from '../../shared/accounts.ts';
import { BackdeskError } from '../common/errors.ts';
import { writeLog } from './access-log.ts';
import type { Directory } from './directory.ts';
import { hashPassword, isBcrypt, verifyPassword } from './passwords.ts';
import { spendCode } from './second-factor.ts';
import type { Throttle } from './throttle.ts';

export interface Credentials {
  username: string;
  password: string;
  code?: string;
}

export class UnauthorizedError extends BackdeskError {
  constructor(message = 'Sign in first.', code = 'unauthorized') {
    super(401, code, message);
  }
}

/** Every way of presenting a password ends here, so that none escapes the throttle or the second factor. */
export async function checkCredentials(
  directory: Directory,
  throttle: Throttle,
  { username, password, code }: Credentials,
  address: string,
): Promise<UserAccount> {
  const { system } = directory;
  await throttle.charge(username, address);
  const row = await directory.findRow(username);
  const refuse = async (detail: string, error: UnauthorizedError): Promise<never> => {
    // An unknown name is not logged: it is often a password typed in the wrong box.
    await writeLog(system, 'sign-in failed', { user: row, address }, detail);
    throw error;
  };
  const wrong = new UnauthorizedError('The username or password is wrong.', 'wrong_credentials');
  const matches = await verifyPassword(row?.password_hash, password);
  if (!row) return refuse('No such user.', wrong);
  if (!matches) return refuse('Wrong password.', wrong);
  if (row.blocked) return refuse('The account is blocked.', wrong);
  if (row.totp_secret !== null) {
    if (!code) {
      await throttle.refund(username, address);
      throw new UnauthorizedError('Enter the code from your authenticator app.', 'code_required');
    }
    if (!(await spendCode(system, row, code))) {
      return refuse(
        'Wrong second factor.',
        new UnauthorizedError('That code is wrong or has been used.', 'wrong_code'),
      );
    }
  }
  await throttle.refund(username, address);
  await throttle.unlock(username);
  if (row.password_hash && isBcrypt(row.password_hash)) {
    const stronger = { password_hash: await hashPassword(password) };
    await system.table('users').where({ id: row.id, password_hash: row.password_hash }).update(stronger);
  }
  return directory.get(row.id);
}
