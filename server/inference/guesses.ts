// What a column's name says that it refers to, where no foreign key does.
import { groupBy } from '../common/lists.ts';
import { singularOf } from '../common/naming.ts';
import type { Column, Table } from '../database/schema.ts';
import { areUnique, naturalKey } from '../orm/entity.ts';
import { lowerWords, snakeOf, type TableNames } from './names.ts';

/**
 * `known` comes from the application or its framework. `strong` and `likely` hold unless values speak against them, and
 * `weak` only if values speak for it.
 */
export type Strength = 'known' | 'strong' | 'likely' | 'weak';

export interface Guess {
  column: Column;
  target: Table;
  key: Column;
  strength: Strength;
  reason: string;
}

export const idOfGuess = ({ column, target, key }: Guess): string => JSON.stringify([column.name, target.id, key.name]);

const wordSet = (text: string) => new Set(text.split(/\s+/));

const idWords = wordSet('id fk');
const keyWords = wordSet('uuid guid uid code key no nr number ref sku slug');
/** An id that some other system gave. */
const outsiders =
  wordSet(`external ext remote legacy native provider upstream imported oauth sso ldap stripe paypal braintree paddle
  chargebee shopify google facebook fb github gitlab twitter apple slack discord telegram flickr picasa salesforce sf hubspot
  zendesk intercom mailchimp firebase auth0 clerk cognito aws crm erp`);
const toItself = wordSet(
  'parent previous prev next predecessor successor reply_to in_reply_to duplicate_of merged_into replaced_by root',
);
const superiors = wordSet('manager supervisor boss mentor reports_to lead');
const people =
  wordSet(`author owner creator updater updator modifier editor deleter assignee assigned_to reporter reviewer approver
  resolver committer sender recipient receiver requester submitter uploader inviter invitee moderator curator sponsor friend follower
  followee followed actor rep representative salesperson manager supervisor user admin`);
const peopleTables = ['user', 'employee', 'staff', 'person', 'member', 'admin'];
/** Too many tables end in these. */
const vague = wordSet('type status state category group item code value data role key level class kind source');
const MOST_BLIND_TARGETS = 30;

export function keyOf(table: Table): Column | undefined {
  const [name, ...more] = naturalKey(table);
  return more.length > 0 ? undefined : table.columns.find((column) => column.name === name);
}

/** The words that say what a column points at, and the word that says by which of its columns. */
export function roleOf(name: string): { role: readonly string[]; by?: string } {
  const words = lowerWords(name);
  const [first = '', last = ''] = [words[0], words.at(-1)];
  const mark = words.findLastIndex((word, index) => index > 0 && word === 'id');
  if (words.length > 1 && idWords.has(first)) return { role: words.slice(1, mark > 1 ? mark : undefined), by: 'id' };
  if (words.length > 1 && (idWords.has(last) || keyWords.has(last)))
    return { role: words.slice(0, -1), by: idWords.has(last) ? 'id' : last };
  if (mark > 0 && words[mark + 1] === 'by') return { role: words.slice(0, mark), by: 'id' };
  return /^[a-z]{3,}id$/.test(last) && words.length === 1 ? { role: [last.slice(0, -2)], by: 'id' } : { role: words };
}

type Candidate = [targets: Table[], strength: Strength, reason: string];

export class Guesser {
  readonly #names: TableNames;
  readonly #byKeyName: Map<string, Table[]>;
  readonly #withUuids: Table[];

  constructor(names: TableNames, targets: readonly Table[]) {
    this.#names = names;
    this.#byKeyName = groupBy(targets, (table) => snakeOf(keyOf(table)?.name ?? ''));
    this.#withUuids = targets.filter((table) => keyOf(table)?.type.kind === 'uuid');
  }

  /** The best first. */
  guessesFor(table: Table, column: Column): Guess[] {
    const { role, by } = roleOf(column.name);
    const isOwnKey = keyOf(table) === column;
    if (!['integer', 'text', 'uuid', 'decimal'].includes(column.type.kind) || column.autoIncrement) return [];
    const candidates = isOwnKey
      ? this.#asExtension(table, role, by)
      : by
        ? this.#byId(table, column, role, by)
        : this.#byBareName(table, column, role);
    const guesses = candidates.flatMap(([targets, strength, reason]) => {
      const fitting = targets.flatMap((target) => this.#fit(column, target, by, strength, reason) ?? []);
      const nearest = this.#nearest(table, fitting);
      // Between equals only values can decide.
      return nearest.length > 1 ? nearest.map((guess): Guess => ({ ...guess, strength: 'weak' })) : nearest;
    });
    return guesses.filter(
      ({ target, key }, index) => key !== column && guesses.findIndex((other) => other.target === target) === index,
    );
  }

  /** A key that is another table's too, as in `profiles.user_id`. */
  #asExtension(table: Table, role: readonly string[], by: string | undefined): Candidate[] {
    const isOwnNoun = this.#names.isNamed(table, role) || this.#names.endingIn(role).includes(table);
    return by === 'id' && !isOwnNoun ? [[this.#names.named(role), 'likely', 'its key is named after that table']] : [];
  }

  #byId(table: Table, column: Column, role: readonly string[], by: string): Candidate[] {
    const names = this.#names;
    const others = (tables: Table[]) => tables.filter((each) => each !== table);
    const keyed = others(this.#byKeyName.get(snakeOf(column.name)) ?? []);
    if (names.isNamed(table, role))
      return column.type.kind === 'integer' && by === 'id'
        ? [[[table], 'weak', 'it is named after its own table']]
        : [];
    const named: Candidate[] = [
      [names.named(role), by === 'id' ? 'strong' : 'likely', 'it is named after that table'],
      [keyed, 'strong', "it has the name of that table's key"],
    ];
    if (by !== 'id' || role.slice(0, -1).some((word) => outsiders.has(word))) return named;
    const endings = others(names.endingIn(role));
    const siblings = endings.filter((each) => names.kinship(table, each) > 0);
    const tails = role.slice(1).map((_, start) => role.slice(start + 1));
    return [
      ...named,
      ...this.#itself(table, role),
      [siblings, 'likely', 'it is named after that table, without the prefix that both tables have'],
      ...tails.map((tail): Candidate => [
        names.named(tail),
        vague.has(tail.join('')) ? 'weak' : 'likely',
        "it ends in that table's name",
      ]),
      ...this.#person(role),
      [endings, vague.has(role.join('')) ? 'weak' : 'likely', "that table's name ends in it"],
      // A UUID that is found was not found by chance.
      [
        column.type.kind === 'uuid' && this.#withUuids.length <= MOST_BLIND_TARGETS ? this.#withUuids : [],
        'weak',
        'both hold UUIDs',
      ],
    ];
  }

  #byBareName(table: Table, column: Column, role: readonly string[]): Candidate[] {
    const [first = '', last = ''] = [role[0], role.at(-1)];
    const isText = column.type.kind === 'text';
    if (last !== singularOf(last) || (column.type.kind === 'decimal' && column.type.scale !== 0)) return [];
    const weakened = (candidates: Candidate[]) =>
      candidates.map(([targets, strength, reason]): Candidate => [targets, isText ? 'weak' : strength, reason]);
    const isNamedOnly =
      role.length === 1 || /^(old|new|from|to|source|target|default|primary|main|home|parent)$/.test(first);
    const byAgent =
      role.length === 2 && /^(via|by|with)$/.test(last) ? [`${first}er`, `${first}r`, `${first}${first.at(-1)}er`] : [];
    return [
      [
        this.#byKeyName.get(snakeOf(column.name))?.filter((each) => each !== table && role.length > 1) ?? [],
        'likely',
        "it has the name of that table's key",
      ],
      ...weakened(this.#itself(table, role)),
      [this.#names.named(role).filter((each) => each !== table), 'weak', 'it is named after that table'],
      [
        isNamedOnly ? this.#names.named([last]).filter((each) => each !== table) : [],
        'weak',
        "it ends in that table's name",
      ],
      ...weakened(this.#person(role)).map(([targets, strength, reason]): Candidate => [
        targets,
        last === 'by' ? strength : 'weak',
        reason,
      ]),
      [byAgent.flatMap((noun) => this.#names.named([noun])), 'weak', 'that table is named after what it does'],
    ];
  }

  #itself(table: Table, role: readonly string[]): Candidate[] {
    const name = role.join('_');
    const holdsPeople = peopleTables.some((noun) => this.#names.isNamed(table, [noun]));
    return toItself.has(name) || (holdsPeople && superiors.has(name))
      ? [[[table], 'likely', 'it names another row of the same kind']]
      : [];
  }

  #person(role: readonly string[]): Candidate[] {
    const [before = '', last = ''] = [role.at(-2), role.at(-1)];
    if (!people.has(last) && !people.has(`${before}_${last}`) && !(last === 'by' && /(ed|en|nt|de|ld)$/.test(before)))
      return [];
    const found = peopleTables.map((noun) => this.#names.named([noun]));
    // Django's users are `auth_user`.
    const users = this.#names
      .endingIn(['user'])
      .filter((table) => /^(auth|accounts?|users?|core|app)$/.test(this.#names.wordsOf(table).slice(0, -1).join()));
    return [...found.slice(0, 1), users, ...found.slice(1)]
      .filter((tables) => tables.length > 0)
      .map((tables, index) => [tables, index === 0 ? 'likely' : 'weak', 'it names a person']);
  }

  #fit(column: Column, target: Table, by: string | undefined, strength: Strength, reason: string): Guess | undefined {
    const own = keyOf(target);
    const uniqueNamed = (word: string) =>
      target.columns.find(
        (each) => lowerWords(each.name).at(-1) === word && areUnique({ key: [], table: target }, [each]),
      );
    const keys =
      by && by !== 'id'
        ? [uniqueNamed(by), own?.type.kind === 'integer' ? undefined : own]
        : [own, column.type.kind === 'uuid' ? uniqueNamed('uuid') : undefined];
    const key = keys.find((each) => each?.type.kind === column.type.kind);
    if (key) return { column, target, key, strength, reason };
    // Some schemas keep every id as text.
    const mayHoldIt = own && column.type.kind === 'text' && by === 'id' && strength === 'strong';
    return mayHoldIt ? { column, target, key: own, strength: 'weak', reason } : undefined;
  }

  /** Those in the same schema, and of them those that share most of the table's own name. */
  #nearest(table: Table, guesses: Guess[]): Guess[] {
    if (guesses.length < 2 || guesses.some(({ strength }) => strength === 'weak')) return guesses;
    const nearness = ({ target }: Guess) =>
      (target.schema === table.schema ? 100 : 0) + this.#names.kinship(table, target);
    const best = Math.max(...guesses.map(nearness));
    return guesses.filter((guess) => nearness(guess) === best);
  }
}
