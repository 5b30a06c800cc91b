import { describe, expect, it } from 'vitest';
import type { Group, Item } from '../../shared/replies.ts';
import { findGroupHeadings } from './groupHeadings.ts';

const rowsOf = (...kinds: (string | null)[]): Item[] => kinds.map((kind) => ({ $id: null, $etag: '', $can: {}, kind }));
const group = (kind: string | null, count: number): Group => ({ values: { kind }, count, aggregates: {} });

describe('group headings', () => {
  it('follow the values until the figures arrive', () => {
    expect([...findGroupHeadings(rowsOf(null, '', '', 'b'), ['kind']).keys()]).toEqual([0, 1, 3]);
  });

  it('follow the database where it holds two spellings to be one value', () => {
    const headings = findGroupHeadings(rowsOf('a', 'A', 'a', 'b'), ['kind'], [group('a', 7), group('b', 2)]);
    expect([...headings]).toEqual([
      [0, { count: 7 }],
      [3, { count: 2 }],
    ]);
  });

  it('show no counts that belong to other rows', () => {
    expect([...findGroupHeadings(rowsOf('b'), ['kind'], [group('a', 7), group('b', 2)])]).toEqual([[0, {}]]);
  });

  it('are absent without a grouping', () => {
    expect(findGroupHeadings(rowsOf('a', 'b'), []).size).toBe(0);
  });
});
