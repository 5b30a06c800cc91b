import fc from 'fast-check';
import { expect, it } from 'vitest';
import { withLineEnds } from '../../shared/line-ends.ts';

const shown = (text) => text.replace(/\r\n?/g, '\n');

it.each([
  ['one\r\ntwo', 'one\ntwo!', 'one\r\ntwo!'],
  ['one\r\ntwo', 'one\ntwo\nthree', 'one\r\ntwo\r\nthree'],
  ['one\r\ntwo\nthree\r', 'one\n2\nthree\n', 'one\r\n2\nthree\r'],
  ['one\ntwo', 'one\n\ntwo', 'one\n\ntwo'],
])('%j edited to %j is stored as %j', (before, typed, stored) => {
  expect(withLineEnds(typed, before)).toBe(stored);
});

it('stores what was typed, and leaves untouched text as it was', () => {
  const text = (...pieces) => fc.array(fc.constantFrom('a', '😀', '\n', ...pieces)).map((parts) => parts.join(''));
  fc.assert(
    fc.property(text('\r\n'), text(), (before, typed) => {
      expect(shown(withLineEnds(typed, before))).toBe(typed);
      expect(withLineEnds(shown(before), before)).toBe(before);
    }),
    { seed: 1 },
  );
});
