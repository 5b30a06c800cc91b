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

/**
 * A regular expression for this text in any letter case of any script. Each letter lists its own
 * spellings, so the result does not depend on the database's locale or collation.
 */
export function anyCasePattern(text: string): string {
  const known = (spellings ??= collectSpellings());
  return Array.from(text, (letter) => {
    const all = known.get(fold(letter));
    return all ? `[${all}]` : letter.replace(/[$()*+.?[\\\]^{|}]/, '\\$&');
  }).join('');
}
