import type { TextTemplate } from './entity.ts';

export interface Step {
  name: string;
  /** A quoted step is always a column or relation, never `$id` or `$label`. */
  quoted: boolean;
}

/** Splits at `separator`, except inside double quotes and braces. */
export function splitOutsideQuotes(text: string, separator: string): string[] {
  if (!/["{]/.test(text)) return text.split(separator);
  const parts = [''];
  for (const [piece] of text.matchAll(/"[^"]*"|\{[^{}]*\}|[^]/g)) {
    if (piece === separator) parts.push('');
    else parts[parts.length - 1] += piece;
  }
  return parts;
}

/** `country."rev.no"` has two steps. A quote inside a quoted name is doubled. */
export function parsePath(path: string): Step[] {
  return splitOutsideQuotes(path, '.').map((step) =>
    /^".*"$/s.test(step)
      ? { name: step.slice(1, -1).replaceAll('""', '"'), quoted: true }
      : { name: step, quoted: false },
  );
}

export function formatPath(...names: string[]): string {
  return names
    .map((name) => (/[."{},]|^[$\s]|\s$|^\*$/.test(name) ? `"${name.replaceAll('"', '""')}"` : name))
    .join('.');
}

/** `{first} {last}` as its pieces; nothing if the text is a plain path. */
export function parseTemplate(text: string): TextTemplate | undefined {
  if (!text.includes('{') || !text.replace(/^"[^"]*"|(?<=[."])"[^"]*"/g, '').includes('{')) return undefined;
  const pieces = text.split(/\{((?:"[^"]*"|[^{}"])+)\}/);
  return pieces.flatMap((piece, index): TextTemplate => {
    if (index % 2 === 1) return [{ path: piece.trim() }];
    return piece === '' ? [] : [piece];
  });
}
