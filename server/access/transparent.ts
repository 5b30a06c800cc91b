import { createDecipheriv, createHash } from 'node:crypto';
import { Secret, TOTP } from 'otpauth';
import { isRecord } from '../../shared/values.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { Settings } from '../config/fof-settings.ts';
import { commaList } from '../common/lists.ts';
import { suggest } from '../common/naming.ts';
import type { SystemDatabase } from '../system/system-database.ts';
import { claimOnce } from './one-time.ts';
import { UnauthorizedError, type Credentials } from './sign-in.ts';

const methodNames = [
  'HTTPBasicAuth_TOTP',
  'QueryString_TOTP',
  'HTTPBasicAuth_Plaintext',
  'QueryString_Plaintext',
  'SplitQueryString_Plaintext',
] as const;

type Method = (typeof methodNames)[number];

export interface TransparentSettings {
  /** Empty unless fof.xml lists some. */
  methods: Method[];
  totpKey: string;
  timeStep: number;
  basicAuthUsername: string;
  queryParam: string;
  queryParamUsername: string;
  queryParamPassword: string;
}

export interface Presented {
  authorization: string | undefined;
  parameters: URLSearchParams;
}

const BLOCK = 16;

export function readTransparentSettings(options: Settings, diagnostics: Diagnostics): TransparentSettings {
  const text = (name: string, otherwise: string) => options.get(name)?.text || otherwise;
  const listed = options.get('authenticationMethods');
  const totpKey = text('totpKey', '');
  const methods = commaList(listed?.text).flatMap((name) => {
    const method = methodNames.find(
      (each, index) => each.toLowerCase() === name.toLowerCase() || String(index + 1) === name,
    );
    if (!method)
      diagnostics.error(listed?.at, `There is no authentication method "${name}".${suggest(name, methodNames)}`);
    const lacksKey = method?.endsWith('TOTP') && !/^[A-Z2-7]{8,}=*$/i.test(totpKey);
    if (lacksKey)
      diagnostics.error(listed?.at, `${method} is off: it needs a totpKey of at least 8 Base32 characters (A-Z, 2-7).`);
    return method && !lacksKey ? [method] : [];
  });
  return {
    methods,
    totpKey,
    timeStep: Math.max(1, Math.floor(Number(text('timeStep', '6'))) || 6),
    basicAuthUsername: text('basicAuthUsername', '_fof_auth'),
    queryParam: text('queryParam', '_fofauthentication'),
    queryParamUsername: text('queryParamUsername', '_fofusername'),
    queryParamPassword: text('queryParamPassword', '_fofpassword'),
  };
}

function credentialsIn(json: string | null): Credentials | undefined {
  try {
    const parsed: unknown = JSON.parse(json ?? '');
    const { username, password } = isRecord(parsed) ? parsed : {};
    return typeof username === 'string' && typeof password === 'string' ? { username, password } : undefined;
  } catch {
    return undefined;
  }
}

function basicCredentials(authorization: string | undefined): Credentials | undefined {
  const encoded = /^Basic (\S+)$/i.exec(authorization ?? '')?.[1];
  const [, username, password] = /^([^:]*):(.*)$/s.exec(Buffer.from(encoded ?? '', 'base64').toString()) ?? [];
  return username === undefined || password === undefined ? undefined : { username, password };
}

const sha256 = (text: string) => createHash('sha256').update(text).digest();

/** The AES key of one time step. */
export function tokenKey(
  { totpKey, timeStep }: Pick<TransparentSettings, 'totpKey' | 'timeStep'>,
  timestamp: number,
): Buffer {
  const code = TOTP.generate({ secret: Secret.fromBase32(totpKey), period: timeStep, timestamp });
  return sha256(sha256(totpKey + code).toString('hex')).subarray(0, BLOCK);
}

async function openToken(system: SystemDatabase, settings: TransparentSettings, token: string): Promise<Credentials> {
  // A "+" in a URL arrives as a space.
  const bytes = Buffer.from(token.replaceAll(' ', '+'), 'base64');
  for (const drift of bytes.length > BLOCK && bytes.length % BLOCK === 0 ? [0, -1, 1] : []) {
    const key = tokenKey(settings, system.clock().getTime() + drift * settings.timeStep * 1000);
    const decipher = createDecipheriv('aes-128-cbc', key, bytes.subarray(0, BLOCK)).setAutoPadding(false);
    const credentials = credentialsIn(decipher.update(bytes.subarray(BLOCK)).toString().replaceAll('\0', ''));
    // The token has no MAC, so its IV can be altered; its first block cannot, and so stands for it.
    const fingerprint = `transparent ${bytes.toString('hex', BLOCK, 2 * BLOCK)}`;
    if (credentials && (await claimOnce(system, fingerprint, settings.timeStep * 4))) return credentials;
  }
  throw new UnauthorizedError('The token is wrong, too old, or has been used.', 'wrong_credentials');
}

/** The credentials that a request carries in one of FOF's five ways, if the component allows that way. */
export async function transparentCredentials(
  system: SystemDatabase,
  settings: TransparentSettings,
  { authorization, parameters }: Presented,
) {
  const basic = basicCredentials(authorization);
  const inQuery = parameters.get(settings.queryParam);
  const [username, password] = [
    parameters.get(settings.queryParamUsername),
    parameters.get(settings.queryParamPassword),
  ];
  const isTokenUser = basic?.username === settings.basicAuthUsername;
  const readers: Record<Method, () => Credentials | undefined | Promise<Credentials>> = {
    HTTPBasicAuth_TOTP: () => (isTokenUser ? openToken(system, settings, basic.password) : undefined),
    QueryString_TOTP: () => (inQuery && !inQuery.startsWith('{') ? openToken(system, settings, inQuery) : undefined),
    HTTPBasicAuth_Plaintext: () => (isTokenUser ? undefined : basic),
    QueryString_Plaintext: () => credentialsIn(inQuery),
    SplitQueryString_Plaintext: () => (username === null || password === null ? undefined : { username, password }),
  };
  for (const method of settings.methods) {
    const credentials = await readers[method]();
    if (credentials) return credentials;
  }
  return undefined;
}
