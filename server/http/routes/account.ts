import type { RecoveryCodesReply, TokensReply, UserAccount } from '../../../shared/accounts.ts';
import { verifyPassword } from '../../access/passwords.ts';
import { disableSecondFactor, enableSecondFactor, offerSecondFactor } from '../../access/second-factor.ts';
import { UnauthorizedError } from '../../access/sign-in.ts';
import { createToken, listTokens, revokeToken } from '../../access/tokens.ts';
import { changeUser } from '../../access/users.ts';
import { ValidationError } from '../../common/errors.ts';
import { addressOf, startSession } from '../identity.ts';
import type { Call, Route } from '../route.ts';
import { sessionReply } from './session.ts';
import { userFieldsIn } from './users.ts';

function selfOf({ identity: { actor } }: Call): UserAccount {
  if (actor.user) return actor.user;
  throw new UnauthorizedError();
}

/** An open browser is not proof enough to change how the account is protected. */
async function confirmedSelf(call: Call, field: string): Promise<UserAccount> {
  const { site, request, body } = call;
  const user = selfOf(call);
  if (!user.hasPassword) return user;
  await site.throttle.charge(user.username, addressOf(request));
  const row = await site.directory.findRow(user.id);
  if (!(await verifyPassword(row?.password_hash, body.at(field).blank ? '' : body.at(field).text()))) {
    throw new ValidationError({ [field]: 'This is not your password.' });
  }
  await site.throttle.refund(user.username, addressOf(request));
  return user;
}

const routes: Omit<Route, 'rule'>[] = [
  { method: 'get', path: '', handle: selfOf },
  {
    method: 'patch',
    path: '',
    // Not the email address: a provider's sign-in finds accounts by it.
    handle: (call) =>
      changeUser(
        call.site.directory,
        call.identity.actor,
        selfOf(call).id,
        userFieldsIn(call.body.allowing(['name', 'timezone', 'language'])),
      ),
  },
  {
    method: 'post',
    path: '/password',
    async handle(call) {
      const { site, request, response, basePath, body, identity } = call;
      const user = await confirmedSelf(call, 'current');
      await changeUser(site.directory, identity.actor, user.id, {
        password: body.at('password').text(),
        keepTokens: true,
      });
      return sessionReply({
        actor: identity.actor,
        session: await startSession(site, request, response, basePath, user, 'After a change of password.'),
      });
    },
  },
  {
    method: 'get',
    path: '/second-factor/offer',
    handle: (call) => offerSecondFactor(selfOf(call), call.site.settings.title),
  },
  {
    method: 'post',
    path: '/second-factor',
    async handle(call): Promise<RecoveryCodesReply> {
      const { site, identity, body } = call;
      const user = await confirmedSelf(call, 'password');
      return {
        recoveryCodes: await enableSecondFactor(
          site.system,
          identity.actor,
          user,
          body.at('secret').text(),
          body.at('code').text(),
        ),
      };
    },
  },
  {
    method: 'delete',
    path: '/second-factor',
    handle: async (call) =>
      disableSecondFactor(call.site.system, call.identity.actor, await confirmedSelf(call, 'password')),
  },
  {
    method: 'get',
    path: '/tokens',
    handle: async (call): Promise<TokensReply> => ({ tokens: await listTokens(call.site.system, selfOf(call)) }),
  },
  {
    method: 'post',
    path: '/tokens',
    handle(call) {
      const [name, days] = [call.body.at('name'), call.body.at('days')];
      call.response.status(201);
      return createToken(call.site.system, call.identity.actor, selfOf(call), {
        name: name.optionalText() ?? '',
        days: days.blank ? undefined : days.wholeNumber(),
      });
    },
  },
  {
    method: 'delete',
    path: '/tokens/:token',
    handle: (call) => revokeToken(call.site.system, call.identity.actor, selfOf(call), call.part('token')),
  },
];

export const accountRoutes = routes.map((route): Route => ({
  ...route,
  path: `/api/account${route.path}`,
  rule: 'account',
}));
