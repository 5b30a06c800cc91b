export interface Registry<Entry> {
  /** Adds an entry, or replaces the one of that name. Names match in any letter case. */
  register(name: string, entry: Entry): void;
  get(name: string | undefined): Entry | undefined;
}

export interface OwnRegistry<Entry> extends Registry<Entry> {
  /** Our own entries. A site's stand, whichever came first. */
  addDefaults(entries: Record<string, Entry>): void;
  isDefault(entry: Entry): boolean;
  /** Ours, then the site's. */
  all(): [name: string, Entry][];
}

/** Parts by the name that metadata gives them. */
export function createRegistry<Entry>(builtIn: Record<string, Entry> = {}): OwnRegistry<Entry> {
  const [ours, theirs, defaults] = [new Map<string, Entry>(), new Map<string, Entry>(), new Set<Entry>()];
  function addDefaults(entries: Record<string, Entry>) {
    for (const [name, entry] of Object.entries(entries)) {
      ours.set(name.toLowerCase(), entry);
      defaults.add(entry);
    }
  }
  addDefaults(builtIn);
  return {
    register: (name, entry) => void theirs.set(name.toLowerCase(), entry),
    get: (name = '') => theirs.get(name.toLowerCase()) ?? ours.get(name.toLowerCase()),
    addDefaults,
    isDefault: (entry) => defaults.has(entry),
    all: () => [...new Map([...ours, ...theirs])],
  };
}
