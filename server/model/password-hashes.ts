// Hashes a password as an application's stored ones are, so that the application can check it.
import { createHash, createHmac, pbkdf2, randomBytes, randomInt } from 'node:crypto';
import { promisify } from 'node:util';

/** By the names that `<column hash>` takes. */
export const hashSchemes: Record<string, string> = {
  bcrypt: '$2b$12$',
  argon2: '$argon2id$v=19$m=65536,t=3,p=4$',
  django: 'pbkdf2_sha256$1000000$',
  wordpress: '$wp$2y$10$',
  phpass: '$P$B',
  none: 'none',
};

const PHPASS_DIGITS = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const saltOf = (length: number) => Array.from({ length }, () => PHPASS_DIGITS[randomInt(2, 64)]).join('');

// A stored value sets the cost, so a strange one must not be able to tie up the server.
const within = (text: string | undefined, least: number, most: number) => Math.min(Math.max(Number(text), least), most);

async function bcrypt(password: string, version: string, cost: string): Promise<string> {
  const { hash } = await import('bcryptjs');
  // The versions differ only in name, and some readers know only their own.
  return (await hash(password, within(cost, 4, 14))).replace(/^\$2\w/, `$$${version}`);
}

export function phpass(password: string, setting: string): string {
  const md5 = (start: Buffer | string) => createHash('md5').update(start).update(password).digest();
  let digest = md5(setting.slice(4, 12));
  for (let round = 2 ** PHPASS_DIGITS.indexOf(setting.charAt(3)); round > 0; round -= 1) digest = md5(digest);
  // Six bits at a time, the lowest first.
  const bits = digest.reduceRight((number, byte) => (number << 8n) | BigInt(byte), 0n);
  return (
    setting.slice(0, 12) +
    Array.from({ length: 22 }, (_, index) => PHPASS_DIGITS[Number((bits >> BigInt(6 * index)) & 63n)]).join('')
  );
}

const hashers: [RegExp, (password: string, ...parts: string[]) => Promise<string> | string][] = [
  [
    /^(|\$wp|bcrypt_sha256\$|bcrypt\$|\{bcrypt\})\$(2\w)\$(\d+)\$$/,
    async (password, wrapper = '', version = '', cost = '') => {
      const digests: Record<string, string> = {
        $wp: createHmac('sha384', 'wp-sha384').update(password.trim()).digest('base64'),
        bcrypt_sha256$: createHash('sha256').update(password).digest('hex'),
      };
      return wrapper + (await bcrypt(digests[wrapper] ?? password, version, cost));
    },
  ],
  [
    /^(|argon2)\$argon2(\w+)\$v=\d+\$m=(\d+),t=(\d+),p=(\d+)\$$/,
    async (password, wrapper = '', variant = '', memory, passes, lanes) => {
      const { hash } = await import('@node-rs/argon2');
      const costs = {
        memoryCost: within(memory, 1024, 524_288),
        timeCost: within(passes, 1, 16),
        parallelism: within(lanes, 1, 16),
      };
      return wrapper + (await hash(password, { ...costs, algorithm: ['d', 'i', 'id'].indexOf(variant) }));
    },
  ],
  [
    /^pbkdf2_(sha256|sha1)\$(\d+)\$$/,
    async (password, digest = '', cost) => {
      const [salt, rounds] = [saltOf(22), within(cost, 1000, 5_000_000)];
      const key = await promisify(pbkdf2)(password, salt, rounds, digest === 'sha1' ? 20 : 32, digest);
      return `pbkdf2_${digest}$${rounds}$${salt}$${key.toString('base64')}`;
    },
  ],
  [
    /^(\$[PH]\$)(.)$/,
    (password, mark = '', cost = '') =>
      phpass(password.trim(), `${mark}${/[5-E]/.test(cost) ? cost : 'B'}${saltOf(8)}`),
  ],
];

/** `scheme` is the start of a stored hash, as far as its cost. */
export async function hashLike(scheme: string, password: string): Promise<string> {
  for (const [pattern, hash] of hashers) {
    const parts = pattern.exec(scheme);
    if (parts) return hash(password, ...parts.slice(1));
  }
  throw new TypeError(`No hash starts with ${scheme}.`);
}

/** For a secret that may not be empty and that nobody gave: nothing will ever match it. */
export const unguessable = (length = 64): string => randomBytes(32).toString('hex').slice(0, length);
