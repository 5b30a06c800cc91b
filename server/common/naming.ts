import { distance } from 'fastest-levenshtein';
import pluralize from 'pluralize';

const REMEMBERED_NAMES = 5000;

/** For spellings that every request, or every table at start, asks for again. A request may choose the name. */
function remembering(spell: (name: string) => string): (name: string) => string {
  const known = new Map<string, string>();
  return (name) => {
    const spelling = known.get(name) ?? spell(name);
    if (known.size < REMEMBERED_NAMES && name.length < 100) known.set(name, spelling);
    return spelling;
  };
}

export const pluralOf = remembering((name) => pluralize.plural(name));
export const singularOf = remembering((name) => pluralize.singular(name));
export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function wordsOf(name: string): string[] {
  return name
    .replace(/(\p{Ll}|\p{N})(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .split(/[\s_.-]+/)
    .filter(Boolean);
}

/** `first_name` and `FirstName` both give `firstname`. */
export const squashed = (name: string): string => wordsOf(name).join('').toLowerCase();

/** `layout.default` and `created_on` give `LayoutDefault` and `CreatedOn`, as in method names. */
export const pascalCase = remembering((name) => wordsOf(name).map(capitalise).join(''));

const spellings =
  `ID IDs URL URLs URI UUID GUID ULID IP IPs ISO SKU VAT API JSON HTML XML CSS CSV PDF SQL HTTP HTTPS SSL TLS
  SSH FTP SFTP SMTP SMS DNS FQDN CPU IO OS DB GMT UTC UTM GPS RSS FAQ FAQs SEO OTP TOTP MFA SSO OAuth OpenID SAML LDAP
  JWT ISBN IBAN EAN UPC SSN VPN CDN AWS S3 MIME EXIF QR UI USD EUR GBP WC WP PayPal GitHub YouTube WordPress
  WooCommerce`.split(/\s+/);
const acronyms = new Map(spellings.map((spelling) => [spelling.toLowerCase(), spelling]));
const mixedCase = new RegExp(spellings.filter((spelling) => /[a-z]/.test(spelling)).join('|'), 'g');

/** `BillingCountry` and `billing_country` both give "Billing country". */
export function humanise(name: string): string {
  const words = wordsOf(name.replace(mixedCase, (word) => capitalise(word.toLowerCase()))).map((word) =>
    word.toLowerCase(),
  );
  // At the start it is the country, and elsewhere the pronoun.
  const spelt = words.map(
    (word, index) => acronyms.get(word) ?? (index === 0 && /^u[sk]$/.test(word) ? word.toUpperCase() : word),
  );
  return capitalise(spelt.join(' ')) || name;
}

/** Finds a view or model name in any letter case, singular or plural. An exact match wins. */
export class NameIndex<T> {
  readonly #exact = new Map<string, T>();
  readonly #anyCase = new Map<string, T>();
  readonly #anyNumber = new Map<string, T>();

  add(name: string, value: T): void {
    const lower = name.toLowerCase();
    this.#exact.set(name, value);
    if (!this.#anyCase.has(lower)) this.#anyCase.set(lower, value);
    if (!this.#anyNumber.has(singularOf(lower))) this.#anyNumber.set(singularOf(lower), value);
  }

  find(name: string): T | undefined {
    const lower = name.toLowerCase();
    return this.#exact.get(name) ?? this.#anyCase.get(lower) ?? this.#anyNumber.get(singularOf(lower));
  }

  names(): string[] {
    return [...this.#exact.keys()];
  }

  values(): T[] {
    return [...this.#exact.values()];
  }
}

export function sameNoun(one: string, other: string): boolean {
  return singularOf(one.toLowerCase()) === singularOf(other.toLowerCase());
}

/** Close enough to be a slip of the hand. */
export const isNearly = (one: string, other: string): boolean => distance(one.toLowerCase(), other.toLowerCase()) <= 2;

/** A sentence that offers the nearest valid name, with its leading space; nothing if there is no name. */
export function suggest(wrong: string, valid: Iterable<string>): string {
  const sought = wrong.slice(0, 100).toLowerCase();
  const [nearest] = [...valid]
    .map((name) => ({ name, gap: distance(sought, name.toLowerCase()) }))
    .toSorted(
      (one, other) =>
        one.gap - other.gap || Math.abs(one.name.length - sought.length) - Math.abs(other.name.length - sought.length),
    );
  return nearest ? ` Did you mean "${nearest.name}"?` : '';
}

/** Quotes a user's text in a message, cut short so that a huge value cannot swamp it. */
export function quoted(value: unknown): string {
  const text = JSON.stringify(value) ?? 'nothing';
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}
