import { groupBy, remembered } from '../common/lists.ts';
import { singularOf, wordsOf } from '../common/naming.ts';
import type { Table } from '../database/schema.ts';

const REMEMBERED_NAMES = 20_000;
const known = new Map<string, readonly string[]>();

/** Most tables share their columns' names. */
export function lowerWords(name: string): readonly string[] {
  if (known.size > REMEMBERED_NAMES) known.clear();
  return remembered(known, name, () => wordsOf(name).map((word) => word.toLowerCase()));
}

/** `createdAt` and `Created_At` both give `created_at`. */
export const snakeOf = (name: string): string => lowerWords(name).join('_');

const foreignPlurals: [RegExp, string][] = [
  [/a$/, 'on'],
  [/a$/, 'um'],
  [/i$/, 'us'],
  [/ae$/, 'a'],
  [/ices$/, 'ex'],
  [/ices$/, 'ix'],
  [/era$/, 'us'],
  [/es$/, ''],
  [/s$/, ''],
];

/** All that a plural might be the plural of. A wrong form does no harm, since no column is named after it. */
export function singularsOf(word: string): string[] {
  const foreign = foreignPlurals
    .filter(([ending]) => ending.test(word))
    .map(([ending, other]) => word.replace(ending, other));
  return [...new Set([word, singularOf(word), ...foreign])];
}

function nounsOf(words: readonly string[]): string[] {
  return singularsOf(words.at(-1) ?? '').map((last) => [...words.slice(0, -1), last].join(''));
}

/** The first word of nearly all tables, unless it names a thing of its own. */
function sharedPrefix(tables: readonly Table[]): string {
  const starts = groupBy(tables, ({ name }) => /^(?:[A-Za-z\d]+_|tbl(?=[A-Z]))(?=.)/.exec(name)?.[0] ?? '');
  const [prefix = '', sharers = []] = [...starts].toSorted(([, one], [, other]) => other.length - one.length)[0] ?? [];
  const noun = singularOf(prefix.replace('_', '').toLowerCase());
  const isThing = tables.some(({ name }) => singularOf(name.toLowerCase()) === noun);
  return sharers.length >= 3 && sharers.length >= 0.8 * tables.length && !isThing ? prefix : '';
}

/** The tables by what their names say, without the prefix that they share. */
export class TableNames {
  readonly prefix: string;
  readonly #words = new Map<Table, readonly string[]>();
  readonly #byNoun: Map<string, { table: Table }[]>;
  readonly #byEnding: Map<string, { table: Table }[]>;

  /** `targets` are the tables that a column may be named after. */
  constructor(tables: readonly Table[], targets: readonly Table[], prefix: string | undefined) {
    this.prefix = prefix || sharedPrefix(tables);
    const index = (nouns: (words: readonly string[]) => string[]) =>
      groupBy(
        targets.flatMap((table) => nouns(this.wordsOf(table)).map((noun) => ({ noun, table }))),
        ({ noun }) => noun,
      );
    this.#byNoun = index(nounsOf);
    this.#byEnding = index((words) => words.slice(1).flatMap((_, start) => nounsOf(words.slice(start + 1))));
  }

  bare({ name }: Table): string {
    return name.startsWith(this.prefix) && name !== this.prefix ? name.slice(this.prefix.length) : name;
  }

  wordsOf(table: Table): readonly string[] {
    return remembered(this.#words, table, () => lowerWords(this.bare(table)));
  }

  /** `order_items` is named after `order item`. */
  isNamed(table: Table, words: readonly string[]): boolean {
    return nounsOf(this.wordsOf(table)).includes(words.join(''));
  }

  named(words: readonly string[]): Table[] {
    return this.#byNoun.get(words.join(''))?.map(({ table }) => table) ?? [];
  }

  /** `egg_variables` ends in `variable`. */
  endingIn(words: readonly string[]): Table[] {
    return this.#byEnding.get(words.join(''))?.map(({ table }) => table) ?? [];
  }

  /** How many leading words two tables share. */
  kinship(one: Table, other: Table): number {
    const theirs = this.wordsOf(other);
    const differs = this.wordsOf(one).findIndex((word, index) => singularOf(word) !== singularOf(theirs[index] ?? ''));
    return differs < 0 ? this.wordsOf(one).length : differs;
  }
}
