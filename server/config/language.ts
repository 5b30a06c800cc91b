import type { Diagnostics } from './diagnostics.ts';
import { readTextFile } from './text-file.ts';

/** Texts by upper-cased key. */
export type Strings = Map<string, string>;

const entryStart = /^\s*([^\s=;"[][^="]*?)\s*=\s*(.*)$/s;
const closedQuote = /^"(.*?)(?<!\\)"\s*((?:;|\s#)[^"]*)?$/s;

function unquote(text: string): string {
  return text.replaceAll('"_QQ_"', '"').replace(/\\(["n\\])/g, (_, char: string) => (char === 'n' ? '\n' : char));
}

/** Parses a Joomla language file. A line that makes no sense is reported and passed over. */
export function parseIni(text: string, report: (line: number, message: string) => void): Strings {
  const strings: Strings = new Map();
  const lines = text.split('\n');
  const startsEntry = (line: string) => /^\s*[A-Z][A-Z\d_.-]*\s*=\s*"/.test(line);
  for (let index = 0; index < lines.length; index += 1) {
    const line = lines[index] ?? '';
    if (/^\s*([;#[]|$)/.test(line)) continue;
    const [, key, rest = ''] = entryStart.exec(line) ?? [];
    if (key === undefined) {
      report(index + 1, 'Expected KEY="text" here.');
      continue;
    }
    if (!rest.startsWith('"')) {
      strings.set(key.toUpperCase(), (rest.split(';')[0] ?? '').trim());
      continue;
    }
    // A quoted text may run over several lines, but not into the next entry.
    const first = index;
    const parts = [rest];
    const isClosed = () => closedQuote.test(parts.length === 1 ? rest : `"${parts.at(-1)}`);
    while (!isClosed() && index + 1 < lines.length && !startsEntry(lines[index + 1] ?? '')) {
      index += 1;
      parts.push(lines[index] ?? '');
    }
    const value = closedQuote.exec(parts.join('\n'))?.[1];
    if (value === undefined) report(first + 1, `The text of ${key} has no closing quote.`);
    strings.set(key.toUpperCase(), unquote(value ?? rest.slice(1)));
  }
  return strings;
}

export function readIniFile(file: string, maxBytes: number, diagnostics: Diagnostics): Strings {
  const text = diagnostics.attempt(() => readTextFile(file, maxBytes)) ?? '';
  return parseIni(text, (line, message) => diagnostics.warn({ file, line, column: 1 }, message));
}
