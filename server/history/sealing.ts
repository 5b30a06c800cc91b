// Secrets in history are encrypted, so that a copy of the system database gives none of them away.
import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { JsonObject } from '../../shared/values.ts';
import type { Entry } from './entries.ts';

const CIPHER = 'aes-256-gcm';
const [NONCE_BYTES, TAG_BYTES] = [12, 16];

type Sides = Pick<Entry, 'key' | 'before' | 'after'>;

export interface SealSettings {
  /** Empty for the one in `file`, which is made when it is first needed. */
  key: string;
  file: string;
  onError(error: unknown): void;
}

/** A link appears whole or not at all, so two processes that start together agree on one key. */
function createKeyFile(file: string): void {
  const draft = `${file}.${randomBytes(6).toString('hex')}`;
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(draft, randomBytes(32).toString('base64url'), { mode: 0o600 });
  try {
    linkSync(draft, file);
  } catch (error) {
    if (!existsSync(file)) throw error;
  } finally {
    rmSync(draft);
  }
}

function mapSides({ key, before, after }: Sides, map: (values: JsonObject, side: keyof Sides) => JsonObject): Sides {
  return { key: map(key, 'key'), before: before && map(before, 'before'), after: after && map(after, 'after') };
}

export class Seal {
  readonly #settings: SealSettings;
  #key: Buffer | undefined;

  constructor(settings: SealSettings) {
    this.#settings = settings;
  }

  /** The entry as it is stored: its secret values are NULL, and stand encrypted in `sealed`. */
  close(entry: Entry, isSecret: (column: string) => boolean): Entry {
    if (![entry.key, entry.before ?? entry.after].some((values) => Object.keys(values ?? {}).some(isSecret)))
      return entry;
    const secrets = mapSides(entry, (values) =>
      Object.fromEntries(Object.entries(values).filter(([name]) => isSecret(name))),
    );
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(CIPHER, this.#keyBytes(), nonce);
    const content = Buffer.concat([cipher.update(JSON.stringify(secrets)), cipher.final()]);
    const blanked = mapSides(entry, (values) =>
      Object.fromEntries(Object.entries(values).map(([name, value]) => [name, isSecret(name) ? null : value])),
    );
    return { ...entry, ...blanked, sealed: Buffer.concat([nonce, cipher.getAuthTag(), content]).toString('base64') };
  }

  /** Under another key than its own, the entry stays sealed. All but its secrets can still be read. */
  open(stored: Entry): Entry {
    if (stored.sealed === undefined) return stored;
    const { sealed, ...entry } = stored;
    try {
      const bytes = Buffer.from(sealed, 'base64');
      const decipher = createDecipheriv(CIPHER, this.#keyBytes(), bytes.subarray(0, NONCE_BYTES), {
        authTagLength: TAG_BYTES,
      });
      decipher.setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
      const text = Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES)), decipher.final()]);
      const secrets: Sides = JSON.parse(text.toString());
      return { ...entry, ...mapSides(entry, (values, side) => ({ ...values, ...secrets[side] })) };
    } catch {
      return stored;
    }
  }

  #keyBytes(): Buffer {
    return (this.#key ??= Buffer.from(
      hkdfSync('sha256', this.#settings.key || this.#ownKey(), '', 'backdesk history', 32),
    ));
  }

  /** Where the folder cannot be written, saves go on under a key that lasts as long as the process. */
  #ownKey(): string {
    const { file } = this.#settings;
    try {
      if (!existsSync(file)) createKeyFile(file);
      return readFileSync(file, 'utf8').trim();
    } catch (error) {
      this.#settings.onError(error);
      return randomBytes(32).toString('base64url');
    }
  }
}
