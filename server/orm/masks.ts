// A secret in some rows of a column, such as one option among hundreds. The gate masks it in SQL, so that no filter,
// search or order can tell of it. These patterns mean the same to JavaScript and to all three databases.
import type { Dialect } from '../database/dialect.ts';
import { columnOf, type Column } from '../database/schema.ts';
import { anyOf, name, sql, type Sql, type Stored } from '../database/sql.ts';

export const MASK = '••••••••';

export interface Mask {
  column: Column;
  /** The column that names each value, in a table of keys and values. */
  key?: Column;
}

const secretWord =
  '(pass(word|wd|phrase)s?|(^|[^a-z])(pass|pwd)|secrets?|tokens?|salt|credentials?|(api|access|secret|private|consumer|licen[cs]e|activation|auth|encryption|signing|logged_in|nonce|order|reset|app|master)[ ._-]?keys?|(recovery|backup)[ ._-]?codes?|(totp|otp|2fa|factor)[ ._-]?(key|seed))';
const secretKey = `${secretWord}([ ._-]?(hash|digest|value|live|test|encrypted|[0-9]+))?$`;
/** A hash, a private key, a token of a known issuer, or a filled member of JSON or of PHP's serialized data. */
const secretValue = `^([$](wp[$])?2[aby][$]|[$]argon2|[$][ph][$][./0-9a-z]{31}$|pbkdf2_sha|[sr]k_(live|test)_|gh[pos]_[0-9a-z]{30}|xox[abp]-|eyj[0-9a-z_-]{8,}[.]eyj|eyjpdii6)|private key-----|${secretWord}"(;s:[1-9]|;a:[1-9]|: ?"[^"])`;
const harmless = '^(|0|1|yes|no|on|off|true|false)$';

const patterns = {
  secretKey: new RegExp(secretKey),
  secretValue: new RegExp(secretValue),
  harmless: new RegExp(harmless),
};
const lowered = (stored: Stored | undefined) => String(stored ?? '').toLowerCase();

export const holdsSecret = (text: string): boolean => patterns.secretValue.test(text.toLowerCase());

export function isMasked({ column, key }: Mask, row: ReadonlyMap<string, Stored>): boolean {
  const value = lowered(row.get(column.name));
  const isNamedSo = key !== undefined && patterns.secretKey.test(lowered(row.get(key.name)));
  return (isNamedSo && !patterns.harmless.test(value)) || patterns.secretValue.test(value);
}

/** What stands in a secret's place, as the column would store it. */
export const maskFor = ({ type }: Column): string => (type.kind === 'json' ? JSON.stringify(MASK) : MASK);

/** The column under its own name, with the mask where `isMasked` would say so. */
export function maskedSql(dialect: Dialect, alias: string, { column, key }: Mask): Sql {
  const fits = (each: Column, pattern: string) => dialect.fitsPattern(dialect.asText(columnOf(alias, each)), pattern);
  const byName = key ? [sql`${fits(key, secretKey)} and not ${fits(column, harmless)}`] : [];
  const isSecret = anyOf([...byName, fits(column, secretValue)]);
  const mask = dialect.literalFor(column.type, maskFor(column));
  return sql`case when ${isSecret} then ${mask} else ${name(alias, column.name)} end as ${name(column.name)}`;
}

/** A column of a lesser character set has stars. */
export const isMask = (value: unknown): boolean => value === MASK || value === '*'.repeat(MASK.length);
