/** Named parts of one kind. Built-in ones register just as a site's own do; names match in any letter case. */
export class Registry<T> {
  readonly #entries = new Map<string, { name: string; entry: T }>();

  constructor(entries: Record<string, T> = {}) {
    this.registerAll(entries);
  }

  registerAll(entries: Record<string, T>): this {
    for (const [name, entry] of Object.entries(entries)) this.#entries.set(name.toLowerCase(), { name, entry });
    return this;
  }

  find(name: string): T | undefined {
    return this.#entries.get(name.toLowerCase())?.entry;
  }

  names(): string[] {
    return [...this.#entries.values()].map(({ name }) => name);
  }
}
