export interface Registry<Entry> {
  /** Adds an entry, or replaces the one of that name. */
  register(name: string, entry: Entry): void;
  get(name: string | undefined): Entry | undefined;
}

/** Parts by the name that metadata gives them. The built-in ones have no other way in than a site's own. */
export function createRegistry<Entry>(builtIn: Record<string, Entry>): Registry<Entry> {
  const entries = new Map(Object.entries(builtIn));
  return {
    register: (name, entry) => void entries.set(name, entry),
    get: (name) => (name === undefined ? undefined : entries.get(name)),
  };
}
