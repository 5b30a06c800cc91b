import type * as OpenId from 'openid-client';
import type { UserAccount } from '../../shared/accounts.ts';
import { BackdeskError } from '../common/errors.ts';
import { digestOf } from '../system/system-database.ts';
import { writeLog } from './access-log.ts';
import { trustedActor } from './actor.ts';
import { storedAttributes } from './attributes.ts';
import type { Directory } from './directory.ts';
import { keepOnce, takeOnce } from './one-time.ts';
import { UnauthorizedError } from './sign-in.ts';
import { createUser, changeUser } from './users.ts';

export interface OidcSettings {
  issuer: string;
  clientId: string;
  clientSecret?: string;
  /** The text of the sign-in button. */
  label?: string;
  /** Where the provider sends people back to, if the request's own address is not the public one. */
  redirectUri?: string;
  /** The groups of an account made at first sign-in. Without it, only existing accounts can sign in. */
  newUserGroups?: string[];
  /** The claim that each attribute is taken from, at every sign-in: `{ region: 'custom:region' }`. */
  attributes?: Record<string, string>;
  /** Scopes to ask for besides `openid email profile`, where those claims need any. */
  scopes?: string[];
}

interface Flow {
  verifier: string;
  nonce: string;
  redirectUri: string;
  returnTo: string;
}

const FLOW_SECONDS = 600;

const refusal = (message: string) => new UnauthorizedError(message, 'oidc');

/** Sign-in by OpenID Connect: the authorization code flow, with PKCE, a state and a nonce. */
export class OidcSignIn {
  readonly settings: OidcSettings;
  readonly #directory: Directory;
  #discovered: OpenId.Configuration | undefined;

  constructor(directory: Directory, settings: OidcSettings) {
    this.#directory = directory;
    this.settings = settings;
  }

  /** The provider's address to go to, and the state that the same browser must bring back. */
  async begin(ownRedirectUri: string, returnTo: string): Promise<{ url: string; state: string }> {
    const { client, configuration } = await this.#provider();
    const state = client.randomState();
    const redirectUri = this.settings.redirectUri ?? ownRedirectUri;
    const flow: Flow = {
      verifier: client.randomPKCECodeVerifier(),
      nonce: client.randomNonce(),
      redirectUri,
      returnTo,
    };
    await keepOnce(this.#directory.system, `oidc ${state}`, JSON.stringify(flow), FLOW_SECONDS);
    const url = client.buildAuthorizationUrl(configuration, {
      redirect_uri: redirectUri,
      scope: ['openid email profile', ...(this.settings.scopes ?? [])].join(' '),
      code_challenge: await client.calculatePKCECodeChallenge(flow.verifier),
      code_challenge_method: 'S256',
      nonce: flow.nonce,
      state,
    });
    return { url: url.href, state };
  }

  async finish(
    state: string | undefined,
    parameters: URLSearchParams,
  ): Promise<{ user: UserAccount; returnTo: string }> {
    const kept =
      state && state === parameters.get('state') ? await takeOnce(this.#directory.system, `oidc ${state}`) : undefined;
    if (!kept) throw refusal('That sign-in has expired or began in another browser. Try again.');
    const { verifier, nonce, redirectUri, returnTo }: Flow = JSON.parse(kept);
    const { client, configuration } = await this.#provider();
    const checks = { pkceCodeVerifier: verifier, expectedNonce: nonce, expectedState: state };
    const tokens = await client
      .authorizationCodeGrant(configuration, new URL(`${redirectUri}?${parameters.toString()}`), checks)
      .catch(() => undefined);
    const claims = tokens?.claims();
    if (!tokens || !claims) throw refusal('The provider did not confirm the sign-in.');
    // Some providers keep the email, or other claims, out of the ID token.
    const lacksSome = ['email', ...Object.values(this.settings.attributes ?? {})].some(
      (claim) => claims[claim] === undefined,
    );
    const more = lacksSome
      ? await client.fetchUserInfo(configuration, tokens.access_token, claims.sub).catch(() => claims)
      : claims;
    const profile = claims.email === undefined ? more : claims;
    const user = await this.#accountFor(digestOf(claims.iss, claims.sub), profile);
    if (user.blocked) throw refusal('This account is blocked.');
    return { user: await this.#withAttributes(user, { ...more, ...claims }), returnTo };
  }

  /** A claim that is no longer made takes its attribute away. A list becomes its values with commas between them. */
  async #withAttributes(user: UserAccount, claims: Record<string, unknown>): Promise<UserAccount> {
    const isPlain = (value: unknown) => ['string', 'number', 'boolean'].includes(typeof value);
    const claimed = Object.entries(this.settings.attributes ?? {}).map(([name, claim]) => [
      name,
      [claims[claim]].flat().filter(isPlain).join(', '),
    ]);
    const attributes: Record<string, string> = { ...user.attributes, ...Object.fromEntries(claimed) };
    const isSame = storedAttributes(attributes) === storedAttributes(user.attributes ?? {});
    return isSame ? user : changeUser(this.#directory, trustedActor, user.id, { attributes });
  }

  /** By the provider's lasting subject. A verified email links an account the first time, and only then. */
  async #accountFor(subject: string, profile: Record<string, unknown>): Promise<UserAccount> {
    const { system } = this.#directory;
    const linked = await system.table('users').where({ oidc_subject: subject }).first();
    if (linked) return this.#directory.get(linked.id);
    const { email, email_verified: isVerified, name } = profile;
    if (typeof email !== 'string' || !email || isVerified !== true)
      throw refusal('The provider gave no verified email address.');
    const holders = await system
      .table('users')
      .whereRaw('lower(email) = ?', [email.replace(/[A-Z]/g, (letter) => letter.toLowerCase())]);
    const { newUserGroups } = this.settings;
    const [holder] = holders;
    if (
      holders.length > 1 ||
      holder?.oidc_subject ||
      (!holder && (!newUserGroups || (await this.#directory.findRow(email))))
    ) {
      throw refusal(`No account here can be linked to ${email}. Ask an administrator.`);
    }
    const rulebook = await this.#directory.rulebook();
    const groups = (newUserGroups ?? []).flatMap((group) => rulebook.findGroup(group)?.id ?? []);
    const { id, username } =
      holder ??
      (await createUser(this.#directory, trustedActor, {
        username: email,
        email,
        groups,
        name: typeof name === 'string' ? name : email,
      }));
    await system.table('users').where({ id }).update({ oidc_subject: subject });
    await writeLog(system, 'user', {}, `${username}: linked to the OpenID Connect provider.`);
    return this.#directory.get(id);
  }

  async #provider() {
    const client = await import('openid-client');
    const { issuer, clientId, clientSecret } = this.settings;
    const isLoopback = ['localhost', '127.0.0.1', '[::1]'].includes(new URL(issuer).hostname);
    const execute = [client.enableNonRepudiationChecks, ...(isLoopback ? [client.allowInsecureRequests] : [])];
    try {
      this.#discovered ??= await client.discovery(new URL(issuer), clientId, clientSecret, undefined, { execute });
    } catch (cause) {
      throw Object.assign(new BackdeskError(503, 'oidc', 'The sign-in provider is not answering.'), { cause });
    }
    return { client, configuration: this.#discovered };
  }
}
