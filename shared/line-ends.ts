/**
 * A browser's text box turns every line end into a line feed. This gives what was typed the line ends of the text
 * before: its own where a line end was not touched, and its usual one for a new line.
 */
export function withLineEnds(typed: string, before: string): string {
  if (!before.includes('\r')) return typed;
  const old = before.match(/\r\n|[^]/g) ?? [];
  const isShownAs = (piece: string | undefined, letter: string | undefined) =>
    (piece?.startsWith('\r') ? '\n' : piece) === letter;
  const most = Math.min(old.length, typed.length);
  let [start, end] = [0, 0];
  while (start < most && isShownAs(old[start], typed[start])) start += 1;
  while (end < most - start && isShownAs(old.at(-1 - end), typed.at(-1 - end))) end += 1;
  const edited = typed.slice(start, typed.length - end).replaceAll('\n', before.includes('\r\n') ? '\r\n' : '\r');
  return [...old.slice(0, start), edited, ...old.slice(old.length - end)].join('');
}
