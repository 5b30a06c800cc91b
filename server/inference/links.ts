import type { Column, ForeignKey, Table } from '../database/schema.ts';
import { ownOf, type LinkFacts, type TableEvidence } from './evidence.ts';
import type { Conventions, TableConventions } from './frameworks/conventions.ts';
import { idOfGuess, keyOf, roleOf, type Guess, type Guesser } from './guesses.ts';
import type { TableNames } from './names.ts';
import { pairsIn, resolvePair, type Pair, type PolymorphicLink } from './polymorphic.ts';
import type { Questions } from './sampling.ts';

/** A foreign key, or what stands for one. */
export interface Link extends Pick<ForeignKey, 'columns' | 'table' | 'references'> {
  owner: Table;
  /** The evidence, for one that the database does not declare. */
  guess?: string;
  /** It is no longer believed, but its names go on working. */
  isWithdrawn?: boolean;
  /** It rests on values alone, so it may turn up late, and must not rename another. */
  isLate?: boolean;
  /** The application's names for its two ends. */
  name?: string;
  inverse?: string;
}

interface Surroundings {
  names: TableNames;
  guesser: Guesser;
  tables: ReadonlyMap<string, Table>;
  conventions: Conventions[];
  said: (TableConventions & { by: Conventions; find: (name: string) => Table | undefined })[];
  isWithheld(table: Table): boolean;
}

/** What one table's columns refer to, beyond its foreign keys. */
export class TableLinks {
  readonly held: Link[] = [];
  readonly polymorphic: PolymorphicLink[] = [];
  /** Too weak to act on. */
  readonly suggested: Guess[] = [];
  /** Guesses that the values, or the framework, speak against. */
  readonly refuted: { column: string; table?: string; why: string }[] = [];
  readonly questions: Pick<Questions, 'guesses' | 'kinds'> = { guesses: [], kinds: [] };
  readonly #table: Table;
  readonly #evidence: TableEvidence | undefined;
  readonly #around: Surroundings;
  readonly #linked = new Set<string>();

  constructor(table: Table, evidence: TableEvidence | undefined, around: Surroundings) {
    [this.#table, this.#evidence, this.#around] = [table, evidence, around];
    for (const foreignKey of table.foreignKeys) this.#follow(foreignKey);
    for (const { relations = [], by } of around.said)
      for (const each of relations) this.#hold({ ...each, guess: by.name });
    // An application that lists its relations has listed them all.
    if (around.said.some(({ relations }) => relations)) return;
    const paired = this.#pairs();
    for (const column of table.columns.filter((each) => !this.has(each) && !paired.includes(each))) this.#guess(column);
  }

  has({ name }: Column): boolean {
    return this.#linked.has(name);
  }

  #hold(link: Omit<Link, 'owner'>): void {
    this.held.push({ ...link, owner: this.#table });
    if (!link.isWithdrawn) for (const name of link.columns) this.#linked.add(name);
  }

  /** A key to a table that is not served, such as a platform's users, leads to the one table that extends it. */
  #follow({ columns, table: id }: ForeignKey): void {
    const { tables } = this.#around;
    for (const name of columns) this.#linked.add(name);
    const target = tables.get(id);
    if (!target || columns.length > 1 || !this.#around.isWithheld(target)) return;
    const extending = [...tables.values()].filter(
      (each) =>
        !this.#around.isWithheld(each) &&
        each.foreignKeys.some((key) => key.table === id && key.columns.join() === keyOf(each)?.name),
    );
    const [twin, other] = extending;
    if (twin && !other && twin.primaryKey.length === 1 && (twin !== this.#table || columns[0] !== twin.primaryKey[0]))
      this.#hold({ columns, table: twin.id, references: twin.primaryKey, guess: `both refer to ${id}` });
  }

  /** Gives the columns that are no plain link, because a kind stands beside them. */
  #pairs(): Column[] {
    const { names, conventions, tables } = this.#around;
    const named = (...wanted: string[]) => this.#table.columns.find(({ name }) => wanted.includes(name));
    const own = conventions.flatMap(({ pairs }): [Pair, (value: string) => Table | undefined][] => {
      const [kind, id] = pairs ? [named(pairs.kind), named(...pairs.id)] : [];
      return pairs && kind && id
        ? [[{ name: 'object', kind, id }, (value) => tables.get(pairs.tableOf(value) ?? '')]]
        : [];
    });
    return [...own, ...pairsIn(this.#table).map((pair) => [pair, undefined] as const)].flatMap(([pair, tableOf]) => {
      const kinds = ownOf(this.#evidence?.columns, pair.kind.name)?.kinds ?? [];
      const link = resolvePair(pair, kinds, names, tableOf);
      const namesOneTable = names.named(roleOf(pair.id.name).role);
      this.questions.kinds.push(pair.kind);
      // `user_type` beside `user_id` may be a trait of the user, and is until its values name another table.
      if (
        !tableOf &&
        namesOneTable.length > 0 &&
        (!link ||
          kinds.length > link.targets.length ||
          link.targets.every(({ table }) => namesOneTable.includes(table)))
      )
        return [];
      if (link) this.polymorphic.push(link);
      if (link) this.#linked.add(pair.id.name);
      this.refuted.push({ column: pair.id.name, why: `${pair.kind.name} stands beside it` });
      return pair.id;
    });
  }

  #guess(column: Column): void {
    const said = this.#around.said.findLast(({ links }) => ownOf(links, column.name) !== undefined);
    const named = ownOf(said?.links, column.name);
    const target = named ? said?.find(named) : undefined;
    const key = target && keyOf(target);
    if (named === null) return void this.refuted.push({ column: column.name, why: `${said?.by.name} does so` });
    if (target && key === column) return;
    if (target && key?.type.kind === column.type.kind)
      return this.#hold({
        columns: [column.name],
        table: target.id,
        references: [key.name],
        guess: `${said?.by.name} does so`,
      });

    const guesses = this.#around.guesser.guessesFor(this.#table, column);
    const factsOf = (guess: Guess): LinkFacts =>
      ownOf(this.#evidence?.links, idOfGuess(guess)) ?? { verdict: 'untested', sought: 0, found: 0 };
    const withVerdict = (...verdicts: LinkFacts['verdict'][]) =>
      guesses.filter((guess) => verdicts.includes(factsOf(guess).verdict));
    const evidenceFor = (guess: Guess, { found, sought } = factsOf(guess)) =>
      sought > 0 ? `${guess.reason}, and ${found} of ${sought} sampled values are there` : guess.reason;
    const linkOf = (guess: Guess) => ({
      columns: [column.name],
      table: guess.target.id,
      references: [guess.key.name],
      guess: evidenceFor(guess),
    });

    const confirmed = withVerdict('confirmed');
    // Small numbers are found in any table, so once the name has misled, another name proves little.
    const [first] = guesses.filter(({ strength }) => strength !== 'weak');
    const believed = first && withVerdict('untested', 'confirmed').includes(first) ? first : undefined;
    const best =
      believed ?? (confirmed.length === 1 && (!first || column.type.kind !== 'integer') ? confirmed[0] : undefined);
    if (best) this.#hold({ ...linkOf(best), isLate: best !== believed });
    else
      this.suggested.push(
        ...withVerdict('untested', 'confirmed').filter(
          (guess) => guess.key.type.kind !== 'uuid' || factsOf(guess).found > 0,
        ),
      );
    if (first && !best && factsOf(first).verdict === 'withdrawn') this.#hold({ ...linkOf(first), isWithdrawn: true });
    for (const guess of withVerdict('refuted', 'withdrawn').filter(({ strength }) => strength !== 'weak'))
      this.refuted.push({
        column: column.name,
        table: guess.target.id,
        why: `${guess.reason}, but only ${factsOf(guess).found} of ${factsOf(guess).sought} sampled values are there`,
      });
    if (!best || factsOf(best).verdict === 'untested') this.questions.guesses.push(...withVerdict('untested'));
  }
}
