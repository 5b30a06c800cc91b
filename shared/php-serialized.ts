// Finds the values in what PHP's serialize() wrote, and where each stands. The libraries for this rebuild the whole
// text from objects, which loses key order, number spellings and references; here only an edited value is rewritten.

export interface Leaf {
  /** The keys that lead to it. */
  path: string[];
  type: 'string' | 'integer' | 'float' | 'boolean' | 'other';
  text: string;
  /** The bytes of its whole token. */
  start: number;
  end: number;
}

const MOST_DEPTH = 64;
const [encoder, decoder] = [new TextEncoder(), new TextDecoder('utf-8', { ignoreBOM: true })];
const types: Record<string, Leaf['type']> = { i: 'integer', d: 'float', b: 'boolean' };

export const looksSerialized = (text: string): boolean => /^(a:\d+:\{|O:\d+:")/.test(text);

class Reader {
  readonly leaves: Leaf[] = [];
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get isDone(): boolean {
    return this.#at === this.#bytes.length;
  }

  value(path: string[]): void {
    if (path.length > MOST_DEPTH) throw new SyntaxError();
    const start = this.#at;
    const [, kind, size] = this.#take(/^([aO]):(\d+):/) ?? [];
    if (!kind) return void this.leaves.push({ path, ...this.#scalar(), start, end: this.#at });
    if (kind === 'O') this.#quoted(Number(size));
    const count = Number(kind === 'O' ? this.#demand(/^:(\d+):/)[1] : size);
    this.#demand(/^\{/);
    // A private property's name starts with its class, between NULs.
    for (let index = 0; index < count; index += 1) this.value([...path, this.#scalar().text.split('\0').at(-1) ?? '']);
    this.#demand(/^\}/);
  }

  #scalar(): Pick<Leaf, 'type' | 'text'> {
    const [, kind, size] = this.#take(/^([sEC]):(\d+):/) ?? [];
    if (!kind) {
      const [, letter = '', text = 'null'] = this.#demand(/^(?:N|([idbrR]):([\w.+-]+));/);
      return { type: types[letter] ?? 'other', text };
    }
    const text = this.#quoted(Number(size));
    // A class that serializes itself gives the length of what it wrote.
    const skipped = kind === 'C' ? Number(this.#demand(/^:(\d+):\{/)[1]) : 0;
    this.#at += skipped;
    this.#demand(kind === 'C' ? /^\}/ : /^;/);
    return { type: kind === 's' ? 'string' : 'other', text };
  }

  #quoted(size: number): string {
    this.#demand(/^"/);
    const text = decoder.decode(this.#bytes.subarray(this.#at, (this.#at += size)));
    this.#demand(/^"/);
    return text;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    const found = pattern.exec(String.fromCharCode(...this.#bytes.subarray(this.#at, this.#at + 80)));
    this.#at += found?.[0].length ?? 0;
    return found;
  }

  #demand(pattern: RegExp): RegExpExecArray {
    const found = this.#take(pattern);
    if (found) return found;
    throw new SyntaxError();
  }
}

/** Nothing where the text is no whole array or object. */
export function leavesOf(text: string): Leaf[] | undefined {
  if (!looksSerialized(text)) return undefined;
  const reader = new Reader(encoder.encode(text));
  try {
    reader.value([]);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
  return reader.isDone ? reader.leaves : undefined;
}

/** The same text with one value changed. What its type cannot hold is written as a string. */
export function withLeaf(text: string, { type, start, end }: Leaf, value: string): string {
  const patterns: Partial<Record<Leaf['type'], RegExp>> = {
    integer: /^-?\d{1,18}$/,
    float: /^-?\d{1,30}(\.\d{1,30})?$/,
    boolean: /^[01]$/,
  };
  const letter = Object.keys(types).find((each) => types[each] === type);
  const token = patterns[type]?.test(value) ? `${letter}:${value};` : `s:${encoder.encode(value).length}:"${value}";`;
  const bytes = encoder.encode(text);
  return decoder.decode(bytes.subarray(0, start)) + token + decoder.decode(bytes.subarray(end));
}

/** PHP could read it before, and it is meant to be serialized still, but PHP could not read it now. */
export const isDamaged = (before: string, after: string): boolean =>
  looksSerialized(after) && leavesOf(before) !== undefined && leavesOf(after) === undefined;
