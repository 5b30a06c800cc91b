import type { Column, Table } from '../database/schema.ts';
import type { Meaning } from '../orm/meaning.ts';
import { lowerWords, snakeOf } from './names.ts';

const anyOf = (words: string) => `(?:${words.trim().split(/\s+/).join('|')})`;

/** These say something about a secret without being it. */
const aboutSecret = new RegExp(
  `^${anyOf('is has needs? requires? use show allow must force can')}_|_${anyOf(`at on date time id ids type count expires expiry
    expiration url uri name length method enabled required status policy provider format algorithm version prefix label
    endpoint changed updated symbol address question used by ip`)}$`,
);
const storedAs = `(?:_?${anyOf('hash hashed digest value encrypted enc ciphertext plain text raw md5 sha\\d* \\d')})*$`;
const passwords = new RegExp(
  `(?:pass_?(?:word|wd|phrase|code)s?|(?:^|_)(?:pwd|pw|psw|pswd)|(?:^|${anyOf(`user admin db smtp mail imap ftp sftp ssh login auth
    account member hashed encrypted crypted crypt old new temp proxy ldap root server`)}_?)pass)${storedAs}`,
);
const tokens = new RegExp(
  `(?:tokens?|secrets?|credentials?|(?:^|_)(?:nonces?|otp|totp|jwt|bearer|cvv|cvc|pin|pepper)|${anyOf(`api access secret private priv
    consumer licen[cs]e activation auth encryption signing session app master client reset recovery confirmation
    verification security shared webhook stream hmac otp totp`)}_?keys?|${anyOf(`reset recovery verification verify confirmation
    activation auth authorization otp backup access security login`)}_?(?:codes?|hash|stamp)|${anyOf('otp totp mfa 2fa')}_?seed|key(?=_?(?:hash|digest)))${storedAs}|^encrypted_|_(?:ciphertext|encrypted)$|^(?:remember|activation|reset)_digest$`,
);

/** What a name says that its column holds, where that is a secret. */
export function secretByName(name: string): Meaning['secret'] {
  const snake = snakeOf(name);
  if (aboutSecret.test(snake)) return undefined;
  if (/(^|_|password)salt$/.test(snake)) return 'salt';
  if (passwords.test(snake)) return 'password';
  return tokens.test(snake) ? 'token' : undefined;
}

export const isNamedLikePassword = (name: string): boolean => secretByName(name) === 'password';

const sessionContent = /^(session_)?(data|payload|value|sess)$/;

/** A table of sign-ins, unlike one of visits or lessons, keeps each one's content in a single column. */
const keepsSignIns = ({ name, columns }: Table) =>
  /sessions?$/.test(snakeOf(name)) && columns.some((column) => sessionContent.test(snakeOf(column.name)));

/** The same, for names that are secret only in some tables. */
export function secretInTable(table: Table, { name, type }: Column): Meaning['secret'] {
  if (!['text', 'binary', 'uuid', 'json', 'array'].includes(type.kind)) return undefined;
  const [snake, place] = [snakeOf(name), snakeOf(table.name)];
  const isSignIn =
    keepsSignIns(table) && (sessionContent.test(snake) || (type.kind === 'text' && /^(session_?|s)?id$/.test(snake)));
  const holdsTokens =
    /(^|_)(api|tokens?|secrets?|credentials?|passwords?|otps?|(auth|recovery|backup|verification)_codes?)(_keys?|_logs?|_resets?)?$/.test(
      place,
    );
  const isTheThing = holdsTokens && /^(key|code|value|hash|digest)$/.test(snake);
  return secretByName(name) ?? (isSignIn || isTheThing ? 'token' : undefined);
}

/** The start of a password hash, as far as it gives the scheme and its cost. */
export function hashSchemeOf(text: string): string | undefined {
  return /^(?:(?:\$wp|bcrypt_sha256\$|bcrypt\$|\{bcrypt\})?\$2[aby]\$\d\d\$|(?:argon2)?\$argon2(?:id|i|d)\$v=\d+\$m=\d+,t=\d+,p=\d+\$|\$[PH]\$[./\w](?=[./\w]{30}$)|pbkdf2_sha(?:256|1)\$\d+\$)/.exec(
    text,
  )?.[0];
}

const signs: [RegExp, string][] = [
  [
    /^(\$(1|5|6|7|y|S|apr1|scrypt|pbkdf2[\w-]*)\$\S{16}|(scrypt|sha1|md5)\$\S{16}|(pbkdf2|scrypt):\S+\$|\{S?SHA\d*\}|SCRAM-SHA|AQAAAA[EI]AA)/,
    'password hashes',
  ],
  [/^-----BEGIN [A-Z ]*PRIVATE KEY/, 'private keys'],
  [/^eyJ[\w-]{8,}\.eyJ/, 'signed tokens'],
  [/^(eyJpdiI6|gAAAAA[\w-]{20})/, 'encrypted values'],
  [
    /^([sr]k_(live|test)_|sk-[\w-]{20}|whsec_|gh[pos]_\w{30}|github_pat_|glpat-|xox[abp]-|AKIA[A-Z\d]{16}$|AIza[\w-]{35}$|ya29\.|SG\.[\w-]{16})/,
    'API keys',
  ],
  [/^\w[\w+]*:\/\/[^\s/:@]*:[^\s/@]+@/, 'addresses with passwords'],
];

const publicDigests = new Set(
  `id ids uid uuid guid checksum sha sha1 sha256 sha512 md5 crc etag slug fingerprint commit revision rev ref reference file filename
  content tx txn transaction block unique image avatar gravatar url path git tree blob public address wallet cache version
  name title sku number body data`.split(/\s+/),
);

const isRandom = (text: string) =>
  /\d/.test(text) &&
  (/^[\da-f]{32,}$/i.test(text)
    ? /[a-f]/i.test(text)
    : /^(?=.*[a-z])(?=.*[A-Z])[\w+/-]{32,}={0,2}$/.test(text) && !/[a-z]{9}|\/.*\/.*\//.test(text));

/** What most of a column's values look like, where that is a secret. */
export function secretByValues(name: string, values: readonly string[]): string | undefined {
  const share = (test: (text: string) => unknown) => values.filter(test).length / values.length;
  if (share(hashSchemeOf) >= 0.5) return 'password hashes';
  const sign = signs.find(([pattern]) => share((text) => pattern.test(text)) >= 0.5)?.[1];
  // Checksums and ids look the same, so there the name decides.
  const isPublic = lowerWords(name).some((word) => publicDigests.has(word));
  return sign ?? (!isPublic && share(isRandom) >= 0.9 ? 'long random text' : undefined);
}

/** In a table of options or metadata: the column that names what this one holds. */
export function keyColumnFor({ columns }: Table, value: Column): Column | undefined {
  const start = /^(.*_|)(?:value|val)$/.exec(snakeOf(value.name))?.[1];
  if (start === undefined || !['text', 'json'].includes(value.type.kind)) return undefined;
  const patterns = [
    `^${start.replace(/\W/g, '')}(key|name)$`,
    '^(key|setting|option|var|variable|property|param|parameter|attribute|path)$',
    '_key$',
    '^name$',
    '_name$',
  ];
  return patterns
    .map((pattern) => columns.find(({ name, type }) => type.kind === 'text' && new RegExp(pattern).test(snakeOf(name))))
    .find(Boolean);
}
