import type { ColumnMeta, ScreenQuery } from './metadata.ts';

/** How many related records a cell names before it says that there are more. */
export const SHOWN_IN_CELL = 5;

function pathsOf({
  name,
  type,
  link,
  format,
  note,
  lockedBy,
  plainPath,
  alternatives = [],
  buttons = [],
}: ColumnMeta): string[] {
  const templates = [link, format?.text, ...buttons.map((button) => button.link)].flatMap((template) => template ?? []);
  const own = ['buttons', 'references', 'secret'].includes(type) ? [] : [name];
  return [
    ...own,
    ...templates.flatMap((piece) => (typeof piece === 'string' ? [] : [piece.path])),
    ...(note ? [note.name] : []),
    ...(plainPath ? [plainPath] : []),
    ...alternatives.map((each) => each.name),
    ...(lockedBy ? [lockedBy] : []),
  ];
}

/** What must be fetched to fill these cells. */
export function queryFor(cells: readonly ColumnMeta[]): Pick<ScreenQuery, 'select' | 'relation'> {
  const lists = cells.filter(({ type }) => type === 'references');
  const paths = cells.flatMap(pathsOf);
  const nested = ({ shown = SHOWN_IN_CELL }: ColumnMeta) => ({
    select: '$label',
    order: { $label: 'ASC' as const },
    pagination: { limit: shown + 1 },
  });
  return {
    select: [...new Set([...paths, '$label'])],
    relation: Object.fromEntries(lists.map((cell) => [cell.name, nested(cell)])),
  };
}
