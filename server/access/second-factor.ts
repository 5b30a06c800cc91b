import { Secret, TOTP } from 'otpauth';
import type { SecondFactorOffer, UserAccount } from '../../shared/accounts.ts';
import { ValidationError } from '../common/errors.ts';
import { digestOf, type SystemDatabase } from '../system/system-database.ts';
import type { UserRow } from '../system/tables.ts';
import { writeLog } from './access-log.ts';
import type { Actor } from './actor.ts';

const RECOVERY_CODES = 10;
const STEP_SECONDS = 30;

const plain = (code: string) => code.replace(/[\s-]/g, '').toUpperCase();

/** The time step whose code this is: the present one, or one to either side. */
function stepOf(system: SystemDatabase, secret: string, code: string): number | undefined {
  const timestamp = system.clock().getTime();
  const token = plain(code);
  const drift = /^\d{6}$/.test(token) ? new TOTP({ secret }).validate({ token, timestamp, window: 1 }) : null;
  return drift === null ? undefined : Math.floor(timestamp / 1000 / STEP_SECONDS) + drift;
}

export function offerSecondFactor({ username }: UserAccount, issuer: string): SecondFactorOffer {
  const totp = new TOTP({ issuer: issuer.replaceAll(':', ' '), label: username, secret: new Secret({ size: 20 }) });
  return { secret: totp.secret.base32, uri: totp.toString() };
}

/** Switches it on once a code proves that the app has the secret. Gives the recovery codes, this once. */
export function enableSecondFactor(
  system: SystemDatabase,
  actor: Actor,
  user: UserAccount,
  secret: string,
  code: string,
) {
  if (!/^[A-Z2-7]{32,128}$/.test(secret)) throw new ValidationError({ secret: 'Use the secret that was offered.' });
  const step = stepOf(system, secret, code);
  if (step === undefined) throw new ValidationError({ code: 'That code is wrong. Check the clock of your device.' });
  // 80 random bits each, so a plain hash is as good as a slow one.
  const codes = Array.from({ length: RECOVERY_CODES }, () => new Secret({ size: 10 }).base32);
  return system.transaction(async () => {
    await system.table('users').where({ id: user.id }).update({ totp_secret: secret, totp_step: step });
    await system.table('recovery_codes').where({ user_id: user.id }).delete();
    await system
      .table('recovery_codes')
      .insert(codes.map((each) => ({ hash: digestOf(user.id, each), user_id: user.id })));
    await writeLog(system, 'second factor', actor, `Switched on for ${user.username}.`);
    return codes.map((each) => each.toLowerCase().replace(/(.{4})(?=.)/g, '$1-'));
  });
}

export function disableSecondFactor(system: SystemDatabase, actor: Actor, user: UserAccount): Promise<void> {
  return system.transaction(async () => {
    await system.table('users').where({ id: user.id }).update({ totp_secret: null, totp_step: 0 });
    await system.table('recovery_codes').where({ user_id: user.id }).delete();
    await writeLog(system, 'second factor', actor, `Switched off for ${user.username}.`);
  });
}

/** Uses up a code from the app, or a recovery code. Neither works twice. */
export async function spendCode(system: SystemDatabase, { id, totp_secret }: UserRow, code: string): Promise<boolean> {
  const step = totp_secret === null ? undefined : stepOf(system, totp_secret, code);
  const spent =
    step === undefined
      ? await system
          .table('recovery_codes')
          .where({ hash: digestOf(id, plain(code)), user_id: id })
          .delete()
      : await system.table('users').where({ id }).where('totp_step', '<', step).update({ totp_step: step });
  return spent === 1;
}
