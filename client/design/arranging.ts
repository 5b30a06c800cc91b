/** Items, by their ids, in named lists. */
export interface Shelf {
  id: string;
  items: string[];
}

export const shelfOf = (shelves: Shelf[], item: string): Shelf | undefined =>
  shelves.find(({ items }) => items.includes(item));

export function withItemAt(shelves: Shelf[], item: string, shelf: string, index: number): Shelf[] {
  return shelves.map(({ id, items }) => {
    const others = items.filter((each) => each !== item);
    return { id, items: id === shelf ? others.toSpliced(index, 0, item) : others };
  });
}

/** One step up or down, which at the end of a list leads into the next. */
export function withItemStepped(shelves: Shelf[], item: string, by: number): Shelf[] {
  const own = shelfOf(shelves, item);
  if (!own) return shelves;
  const index = own.items.indexOf(item) + by;
  if (index >= 0 && index < own.items.length) return withItemAt(shelves, item, own.id, index);
  const next = shelves[shelves.indexOf(own) + by];
  return next ? withItemAt(shelves, item, next.id, by > 0 ? 0 : next.items.length) : shelves;
}

export function withShelfAt(shelves: Shelf[], id: string, place: string): Shelf[] {
  const [own, index] = [shelves.filter((shelf) => shelf.id === id), shelves.findIndex((shelf) => shelf.id === place)];
  return shelves.filter((shelf) => shelf.id !== id).toSpliced(index, 0, ...own);
}
