import type { Strings } from '../config/language.ts';
import { humanise } from '../common/naming.ts';
import { stockStrings } from './stock-strings.ts';

const looksLikeKey = (text: string) => /^(J[A-Z]{2,}[A-Z\d_]*_[A-Z\d_.-]+|(COM|PLG|MOD|LIB)_[A-Z\d_.-]+)$/.test(text);

const entities: Record<string, string> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  nbsp: '\u00a0',
  ndash: '–',
  mdash: '—',
  hellip: '…',
  euro: '€',
  copy: '©',
};

/** Language files may hold HTML, but labels are shown as text. */
function plainText(html: string): string {
  return html
    .replace(/<(br|\/p|\/li)\s*\/?>/gi, ' ')
    .replace(/<\/?[a-z][^<>]*>/gi, '')
    .replace(/&(?:#(\d{1,6})|(\w+));/g, (match, code?: string, name?: string) =>
      code ? String.fromCodePoint(Number(code)) : (entities[name ?? ''] ?? match),
    )
    .replace(/ {2,}/g, ' ')
    .trim();
}

/** A component's texts in one language. */
export class Wording {
  readonly #strings: Strings;
  readonly #prefix: string;

  constructor(component: string, strings: Strings) {
    this.#strings = strings;
    this.#prefix = `${component.toUpperCase()}_`;
  }

  /** The first of these keys that has a text. Each follows the component's prefix: `TITLE_BOOKS`. */
  conventional(...keys: string[]): string | undefined {
    return keys.map((key) => this.find(this.#prefix + key)).find((text) => text);
  }

  find(key: string): string | undefined {
    const text =
      this.#strings.get(key.toUpperCase()) ?? (key === key.toUpperCase() ? stockStrings.get(key) : undefined);
    return text === undefined ? undefined : plainText(text);
  }

  /** A key's text, or plain text as it is. A key with no text gives nothing, so that it never reaches the screen. */
  optional(keyOrText: string | undefined): string | undefined {
    if (!keyOrText) return undefined;
    if (/^\\+[\w.-]+$/.test(keyOrText)) return keyOrText.slice(1);
    return this.find(keyOrText) ?? (looksLikeKey(keyOrText) ? undefined : keyOrText);
  }

  /** What to write for this text to be shown as it is: after a backslash, a word is never taken for a key. */
  literal(text: string): string {
    return text === '' || this.optional(text) === text ? text : `\\${text}`;
  }

  /** Like `optional`, but a key with no text is put into words. */
  text(keyOrText: string): string {
    return (
      this.optional(keyOrText) ??
      humanise(
        keyOrText
          .replace(this.#prefix, '')
          .replace(/^J[A-Z]+_|_(LABEL|LBL|TITLE)$/g, '')
          .split('_')
          .slice(-2)
          .join(' '),
      )
    );
  }
}
