import { beforeAll, describe, expect, it } from 'vitest';
import { listed, surfaceOf } from './surface.ts';

describe('the public surface', () => {
  let present;
  beforeAll(async () => void (present = await surfaceOf(process.cwd())));
  const without = (lines, others, known = new Set(others)) => lines.filter((line) => !known.has(line));

  it('keeps all that is listed', () => {
    // Only a line whose new form accepts every program that the old one did may be taken out, by hand.
    expect(without(listed(), present)).toEqual([]);
  });

  it('has nothing unlisted: `npm run surface` adds what is meant to stay', () => {
    expect(without(present, listed())).toEqual([]);
  });
});
