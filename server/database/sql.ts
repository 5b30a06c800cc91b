import type { Knex } from 'knex';

/** A value exactly as the driver gives and takes it. */
export type Stored = string | number | bigint | Buffer | null;

type Binding = Exclude<Stored, bigint> | Knex.Value;

type Quote = (name: string) => string;

/** A name, by its steps. Those of a schema are written again in every statement, so it keeps its last spelling. */
class Name {
  readonly steps: readonly string[];
  readonly isPlain: boolean;
  #quote: Quote | undefined;
  #quoted = '';

  constructor(steps: readonly string[]) {
    this.steps = steps;
    this.isPlain = steps.every(isPlainName);
  }

  quotedBy(quote: Quote): string {
    if (this.#quote !== quote) [this.#quote, this.#quoted] = [quote, this.steps.map(quote).join('.')];
    return this.#quoted;
  }
}

type Part = string | Name | { value: Binding };

/** A piece of SQL. Names and values stay apart from its text until Knex quotes and binds them. */
export class Sql {
  readonly parts: readonly Part[];
  #fingerprint: string | undefined;

  constructor(parts: readonly Part[]) {
    this.parts = parts;
  }

  /** The arguments of Knex's and Objection's `raw`. Given `quote`, plain names go into the text, which is far quicker. */
  toRaw(quote?: Quote): [text: string, bindings: Binding[]] {
    let text = '';
    const bindings: Binding[] = [];
    for (const part of this.parts) {
      if (typeof part === 'string') text += part;
      else if (quote && part instanceof Name && part.isPlain) text += part.quotedBy(quote);
      else {
        text += part instanceof Name ? '??' : '?';
        bindings.push(part instanceof Name ? part.steps.map((step) => shieldName(step)).join('.') : part.value);
      }
    }
    return [text, bindings];
  }

  /** Equal for two pieces that say the same. */
  fingerprint(): string {
    if (this.#fingerprint !== undefined) return this.#fingerprint;
    const [text, bindings] = this.toRaw();
    return (this.#fingerprint = `${text}\0${bindings.map(String).join('\0')}`);
  }

  /** Its qualified names, each as a table alias and a column. */
  columns(): [alias: string, column: string][] {
    const found: [string, string][] = [];
    for (const part of this.parts) {
      if (!(part instanceof Name)) continue;
      const [alias, column] = part.steps;
      if (alias !== undefined && column !== undefined) found.push([alias, column]);
    }
    return found;
  }

  /** The table aliases that qualify its names. */
  aliases(): string[] {
    return this.columns().map(([alias]) => alias);
  }
}

const isPlainName = (text: string) => /^\w+$/.test(text);

// Every request builds hundreds of pieces, and these loops take a fraction of the time of `flatMap`.
function append(parts: Part[], piece: Sql): void {
  for (const part of piece.parts) parts.push(part);
}

/** Whatever is interpolated is bound as a value, unless it is SQL itself. */
export function sql(texts: TemplateStringsArray, ...pieces: (Sql | Stored)[]): Sql {
  const parts: Part[] = [];
  for (let index = 0; index < texts.length; index += 1) {
    const [text, piece] = [texts[index], pieces[index]];
    if (text) parts.push(text);
    if (piece instanceof Sql) append(parts, piece);
    else if (typeof piece === 'bigint') append(parts, numberLiteral(piece));
    else if (piece !== undefined) parts.push({ value: piece });
  }
  return new Sql(parts);
}

/** What a builder has compiled, to stand inside a statement of ours. Its values reach the driver as they are. */
export function fromCompiled({ sql: text, bindings }: Pick<Knex.Sql, 'sql' | 'bindings'>): Sql {
  const values = [...bindings];
  // A question mark in a quoted name is no placeholder, and must not pass for one later.
  const parts = text.split(/(`(?:[^`]|``)*`|(?<!\\)\?)/).map((piece): Part => {
    if (piece === '?') return { value: values.shift() ?? null };
    return /^`.*\?.*`$/s.test(piece) ? new Name([piece.slice(1, -1).replaceAll('``', '`')]) : piece;
  });
  return new Sql(parts);
}

/** A name, or a qualified name from its steps. */
export const name = (...names: string[]): Sql => new Sql([new Name(names)]);

/** Text that our own code chose, such as an operator. Never a user's text. */
export const keyword = (text: string): Sql => new Sql([text]);

/** Written into the statement, so that it is exact and takes none of the few binding slots. */
export function numberLiteral(value: string | number | bigint): Sql {
  const text = String(value);
  if (!/^-?\d+(\.\d+)?$/.test(text)) throw new TypeError(`${text} is not a plain number.`);
  return keyword(text.startsWith('-') ? `(${text})` : text);
}

export function joinSql(pieces: readonly Sql[], separator = ', '): Sql {
  const parts: Part[] = [];
  pieces.forEach((piece, index) => {
    if (index > 0) parts.push(separator);
    append(parts, piece);
  });
  return new Sql(parts);
}

export const ALWAYS = keyword('1 = 1');
export const NEVER = keyword('1 = 0');

export const allOf = (conditions: readonly Sql[]): Sql => connect(conditions, 'and') ?? ALWAYS;
export const anyOf = (conditions: readonly Sql[]): Sql => connect(conditions, 'or') ?? NEVER;

/** The rows that `condition` leaves out, those where it is NULL included. */
export const notSo = (condition: Sql): Sql => sql`((${condition}) is not true)`;

// Halved rather than chained, because SQLite refuses expressions 1,000 levels deep.
function connect(conditions: readonly Sql[], word: string): Sql | undefined {
  if (conditions.length < 2) return conditions[0];
  const middle = Math.ceil(conditions.length / 2);
  const halves = [conditions.slice(0, middle), conditions.slice(middle)].flatMap((half) => connect(half, word) ?? []);
  return sql`((${joinSql(halves, `) ${word} (`)}))`;
}

/**
 * Knex and Objection read dots, colons, stars and " as " in a name as syntax. This hides them, and
 * `revealName` brings them back at the moment of quoting, so every legal name works.
 */
export function shieldName(text: string, firstLetterToo = false): string {
  if (!firstLetterToo && isPlainName(text) && !text.includes('_x')) return text;
  const hide = (char: string) => `_x${char.codePointAt(0)?.toString(16)}_`;
  const [first = ''] = firstLetterToo ? text : '';
  const rest = text.slice(first.length).replace(/[^\p{L}\p{N}_]|_(?=x[0-9a-f]{1,6}[^\p{L}\p{N}])/gu, hide);
  return first ? hide(first) + rest : rest;
}

export function revealName(text: string): string {
  return text.replace(/_x([0-9a-f]{1,6})_/g, (match, code: string) => {
    const point = Number.parseInt(code, 16);
    return point > 0x10ffff ? match : String.fromCodePoint(point);
  });
}
