// Why an undo may not be exact. None names a table, since its reader may not be allowed to know of it.
import { alters, type Touch } from './touch.ts';

export const caveats = {
  size: (limit: number) => `More than ${limit} dependent rows go too; that is too many to keep.`,
  triggers: (table?: string) =>
    `${table ? `The table ${table}` : 'A table that this reaches'} has triggers, and what they do is not recorded.`,
  circle: 'Some of these rows require each other, so they cannot be put back one after another.',
  keyless: 'Some rows lose their link, and have no key to find them by again.',
  unseenColumns: 'The database does not let us read every column of these rows, so they cannot be put back whole.',
  unseenDependants: 'This may reach rows that the database does not let us read, and those cannot be put back.',
  ungranted: 'The database has not granted us the writes that would put these rows back.',
  heirs: 'A row may belong to a table that inherits from this one. Delete it there, or it cannot be put back whole.',
  erased: 'The past of one of its records has been erased, so that one is left as it is.',
  oddValue: 'A row holds a value that cannot be written back as it is stored.',
};

/** A lax MySQL stored the empty text for a wrong choice, and a strict one refuses it. */
function holdsOddValue(touch: Touch): boolean {
  return [...touch.entity.columns.values()].some(
    ({ name, type }) =>
      type.base === 'enum' && touch.before.get(name) === '' && !type.choices?.includes('') && alters(touch, [name]),
  );
}

/** A row with no key comes back by itself only where it has followed its parent's key. */
function isLost(touch: Touch): boolean {
  const { entity, after } = touch;
  const cleared = entity.table.foreignKeys.filter(({ columns }) => alters(touch, columns));
  const hasFollowed = cleared.every(
    ({ columns, onUpdate, onDelete }) =>
      onUpdate === 'cascade' && onDelete !== 'set default' && columns.every((name) => after?.get(name) !== null),
  );
  return after !== undefined && entity.key.length === 0 && !hasFollowed;
}

export function whyInexact(touch: Touch): string | undefined {
  const unseen = touch.after ? [] : (touch.entity.table.unseen ?? []);
  if (unseen.includes('columns')) return caveats.unseenColumns;
  if (unseen.includes('heirs')) return caveats.heirs;
  if (unseen.includes('dependants')) return caveats.unseenDependants;
  if (touch.entity.table.denied?.includes(touch.after ? 'update' : 'insert')) return caveats.ungranted;
  if (isLost(touch)) return caveats.keyless;
  return holdsOddValue(touch) ? caveats.oddValue : undefined;
}
