import type { TextPlace } from './dialect.ts';

const LAST_CASED_LETTER = 0x1e943;

let spellings: Map<string, string> | undefined;

function fold(letter: string): string {
  const upper = letter.toUpperCase();
  // "ß" has no one-letter capital, and "İ" lower-cases to "i" with a combining dot.
  const [folded = letter] = (upper.length === letter.length ? upper : letter).toLowerCase();
  return folded;
}

function collectSpellings(): Map<string, string> {
  const found = new Map<string, string>();
  for (let point = 0; point <= LAST_CASED_LETTER; point += 1) {
    const letter = String.fromCodePoint(point);
    const folded = fold(letter);
    if (folded !== letter) found.set(folded, (found.get(folded) ?? folded) + letter);
  }
  return found;
}

function isUsual(spelling: string, letter: string): boolean {
  const isLatin1 = (each: string) => each <= '\xff';
  const isPlainCase = [letter, letter.toLowerCase(), letter.toUpperCase()].includes(spelling);
  return isPlainCase && (isLatin1(spelling) || !isLatin1(letter));
}

/**
 * A regular expression for this text in any letter case of any script. Each letter lists its own
 * spellings, so the result does not depend on the database's locale or collation. `writeRare` gets
 * those that a narrow encoding may lack although it has the letter, such as the long s of "s".
 */
export function anyCasePattern(text: string, writeRare = (spelling: string) => spelling): string {
  const known = (spellings ??= collectSpellings());
  return Array.from(text, (letter) => {
    const all = known.get(fold(letter));
    if (!all) return letter.replace(/[$()*+.?[\\\]^{|}]/, '\\$&');
    return `[${Array.from(all, (each) => (isUsual(each, letter) ? each : writeRare(each))).join('')}]`;
  }).join('');
}

/**
 * A lower-case LIKE pattern that finds all that `anyCasePattern` does and little more, for a database that knows
 * the cases of ASCII alone. It is several times quicker, so it is tried first. "i", "k" and "s" have spellings
 * beyond ASCII, so like all such letters they stand for any one character.
 */
export function roughLike(text: string, place: TextPlace): string {
  const sure = text.replace(/[^ -~]|[iksIKS%\\]/gu, '_').toLowerCase();
  return `${place === 'start' ? '' : '%'}${sure}${place === 'end' ? '' : '%'}`;
}
