import { describe, expect, it } from 'vitest';
import { layOutLines } from './gridLines.ts';

const rowsOf = (...pairs) => pairs.map(([kind, size]) => ({ $id: null, $etag: '', $can: {}, kind, size }));
const group = (values, count) => ({ values, count, aggregates: {} });
const open = { folded: [], foldAll: false };

/** Each heading as its values and count, and each row as a dot. */
function drawn(rows, paths, folding = open, groups = []) {
  return layOutLines(rows, paths, folding, groups).lines.map((line) =>
    typeof line === 'number' ? '.' : `${JSON.stringify(line.values)} ${line.figures?.count ?? '?'}`,
  );
}

describe('group headings', () => {
  const nested = rowsOf(['a', 1], ['a', 2], ['b', 1]);

  it('follow the values until the figures arrive', () => {
    expect(drawn(rowsOf([null], [''], [''], ['b']), ['kind'])).toEqual([
      '[null] ?',
      '.',
      '[""] ?',
      '.',
      '.',
      '["b"] ?',
      '.',
    ]);
  });

  it('follow the database where it holds two spellings to be one value', () => {
    const groups = [group({ kind: 'a' }, 7), group({ kind: 'b' }, 2)];
    expect(drawn(rowsOf(['a'], ['A'], ['a'], ['b']), ['kind'], open, groups)).toEqual([
      '["a"] 7',
      '.',
      '.',
      '.',
      '["b"] 2',
      '.',
    ]);
  });

  it('show no counts that belong to other rows', () => {
    expect(drawn(rowsOf(['b']), ['kind'], open, [group({ kind: 'a' }, 7), group({ kind: 'b' }, 2)])).toEqual([
      '["b"] ?',
      '.',
    ]);
  });

  it('are absent without a grouping', () => {
    expect(drawn(nested, [])).toEqual(['.', '.', '.']);
  });

  it('hide the rows and the groups inside one that is folded', () => {
    expect(drawn(nested, ['kind', 'size'], { folded: [['a'], ['b', 1]], foldAll: false })).toEqual([
      '["a"] ?',
      '["b"] ?',
      '["b",1] ?',
    ]);
  });

  it('are all folded but for those opened again', () => {
    expect(drawn(nested, ['kind'], { folded: [['b']], foldAll: true })).toEqual(['["a"] ?', '["b"] ?', '.']);
  });
});
