import { createFirstAdministrator } from '../access/users.ts';
import { SetupError, ValidationError } from '../common/errors.ts';
import { randomToken } from '../system/system-database.ts';
import type { Site } from './site.ts';

/** At the first start, makes the super user and gives the line that tells how to sign in. */
export async function welcomeAdministrator({ directory, settings }: Site): Promise<string | undefined> {
  if (settings.authenticate) return undefined;
  const password = settings.adminPassword || randomToken(12);
  try {
    if (!(await createFirstAdministrator(directory, password))) return undefined;
  } catch (error) {
    throw error instanceof ValidationError
      ? new SetupError(`BACKDESK_ADMIN_PASSWORD: ${error.fields?.password}`)
      : error;
  }
  return settings.adminPassword
    ? 'Sign in as admin, with the password in BACKDESK_ADMIN_PASSWORD.'
    : `Sign in as admin with the password ${password} (shown this once).`;
}
