// The generic rules for what one column means. Frameworks and the application's declarations come after them.
import { singularOf } from '../common/naming.ts';
import { isDated, isMoment, type Column, type Table } from '../database/schema.ts';
import { areUnique } from '../orm/entity.ts';
import type { IdForm, Meaning, Stamp } from '../orm/meaning.ts';
import type { ColumnFacts, TableEvidence } from './evidence.ts';
import { isNamedLikeState } from './facts.ts';
import type { Conventions } from './frameworks/conventions.ts';
import { keyOf } from './guesses.ts';
import { lowerWords, snakeOf } from './names.ts';
import { secretInTable } from './secrets.ts';

export interface Subject {
  table: Table;
  column: Column;
  facts: ColumnFacts;
  evidence: TableEvidence | undefined;
  /** It refers to another row, by a foreign key or a guess. */
  isLink: boolean;
  /** What the recognised frameworks do where values do not say. */
  habits: Pick<Conventions, 'hash' | 'textKeys' | 'dateForm' | 'stampsInUtc' | 'storesEmptyText'>;
  hasLooseDates: boolean;
}

/** A meaning and its evidence. */
type Finding = [Meaning, string] | undefined;

const BY_NAME = 'its name';

function secret({ table, column, facts, isLink }: Subject): Finding {
  const named = isLink ? undefined : secretInTable(table, column);
  if (facts.hash && facts.secret) return [{ secret: 'password' }, named ? BY_NAME : 'its values are password hashes'];
  if (named) return [{ secret: named }, BY_NAME];
  return facts.secret && !isLink
    ? [{ secret: facts.secret === 'password hashes' ? 'password' : 'token' }, `its values look like ${facts.secret}`]
    : undefined;
}

function hash({ table, column, facts, habits }: Subject): Finding {
  if (facts.hash && (facts.secret ?? secretInTable(table, column))) return [{ hash: facts.hash }, 'the stored values'];
  // A password for some other system, such as a database host's, is not hashed.
  const signsIn = /(user|account|admin|member|customer|staff)s?$/.test(snakeOf(table.name));
  const isUsual =
    !facts.hasValues && signsIn && secretInTable(table, column) === 'password' && (column.type.length ?? 60) >= 60;
  return isUsual && habits.hash ? [{ hash: habits.hash }, "the framework's usual scheme"] : undefined;
}

const stampNames: [RegExp, Stamp['on']][] = [
  [
    /^((created|inserted|added)(_?(at|on|date|time|ts|utc|gmt))?|(creation|create|insert)_?(date|time|timestamp)|(date|time)_?(created|added)(_gmt)?|timestamp)$/,
    'created',
  ],
  [
    /^((last_?)?(updated|modified|changed)(_?(at|on|date|time|ts|utc|gmt))?|last_?update|(update|modification|modify)_?(date|time|timestamp)|(date|time)_?(updated|modified)(_gmt)?)$/,
    'modified',
  ],
];

const stampByName = (name: string) => stampNames.find(([pattern]) => pattern.test(snakeOf(name)))?.[1];

function stamp({ table, column, facts, habits }: Subject): Finding {
  const { type, name } = column;
  const on = stampByName(name);
  // `updated` may as well be a flag, and `timestamp` a place in a video.
  const isNamedAsTime = /(at|on|date|time)$/.test(snakeOf(name));
  const isEpoch = facts.dateForm === 'seconds' || facts.dateForm === 'milliseconds';
  const holdsTime =
    isDated(type) ||
    (type.kind === 'integer' && isEpoch) ||
    (type.kind === 'text' && facts.dateForm !== undefined) ||
    (['integer', 'text'].includes(type.kind) && !facts.hasValues && isNamedAsTime);
  if (!on || !holdsTime || column.generated || column.selfUpdating || keyOf(table) === column) return undefined;
  // Where the database stamps one such column by its own clock, the others must agree with it.
  const byDatabase =
    !habits.stampsInUtc &&
    type.kind === 'datetime' &&
    table.columns.some(
      (each) =>
        each.type.kind === 'datetime' && stampByName(each.name) && each.hasDefault && each.defaultText === undefined,
    );
  return [{ stamp: { on, ...(byDatabase && { clock: 'database' }) } }, BY_NAME];
}

const formsByLength = new Map<number | undefined, IdForm>([
  [36, 'uuid'],
  [32, 'uuidhex'],
  [26, 'ulid'],
]);

function generated({ table, column, facts, isLink, habits }: Subject): Finding {
  const { type, name } = column;
  const [isKey, snake] = [keyOf(table) === column, snakeOf(name)];
  const isOwnId = /^(uuid|guid|ulid|cuid|uid|public_id|unique_id)$/.test(snake);
  const isUnique = areUnique({ key: [], table }, [column]);
  if (isLink || column.generated || (column.hasDefault && column.defaultText !== '')) return undefined;
  if (isKey && type.kind === 'integer')
    return /(id|no|nr|number|key)$/.test(snake)
      ? [{ generate: 'number' }, 'it is a number key with no default']
      : undefined;
  if (!isKey && !isOwnId && !(isUnique && !column.nullable && (type.kind === 'uuid' || /uuid/.test(snake))))
    return undefined;
  if (facts.idForm) return [{ generate: facts.idForm }, 'the stored values'];
  if (type.kind === 'uuid') return [{ generate: 'uuid' }, 'its type'];
  if (type.kind !== 'text') return undefined;
  if (/uuid|guid/.test(snake) && (!facts.hasValues || (type.length ?? 36) < 32))
    return [{ generate: (type.length ?? 36) >= 36 ? 'uuid' : type.length === 32 ? 'uuidhex' : 'hex' }, BY_NAME];
  const usual = /^[uc][lu]id$/.test(snake)
    ? snake === 'ulid'
      ? 'ulid'
      : 'cuid'
    : /(^|_)id$/.test(snake)
      ? (formsByLength.get(type.length) ?? habits.textKeys)
      : undefined;
  return usual && (!facts.hasValues || habits.textKeys) ? [{ generate: usual }, 'its name and size'] : undefined;
}

const prose =
  /(^|_)(bio|biography|notes?|description|excerpt|summary|comments?|remarks?|memo|about|details|caption|subtitle|tagline|keywords|signature)$/;
const identifying = /(name|title|label|subject|email|login|code|sku|slug|url|path|key|type|status|state|role)$/;

function emptyText({ table, column, facts, isLink, habits }: Subject): Finding {
  const { type, name, nullable, hasDefault } = column;
  const isInKey = table.uniqueKeys.some(({ columns }) => columns.includes(name));
  if (type.kind !== 'text' || nullable || hasDefault || isLink || isInKey || table.isView) return undefined;
  const snake = snakeOf(name);
  if (facts.hasEmptyText) return [{ emptyText: 'usual' }, 'stored rows have it empty'];
  if (identifying.test(snake) && !(habits.storesEmptyText && /(first|last|middle)_name$|email$|url$/.test(snake)))
    return undefined;
  if (habits.storesEmptyText) return [{ emptyText: 'usual' }, "the framework's habit"];
  return [{ emptyText: prose.test(snake) ? 'usual' : 'allowed' }, 'it is text that does not identify the record'];
}

function trash({ column: { name, type, nullable }, facts }: Subject): Finding {
  const snake = snakeOf(name);
  const isTime =
    nullable &&
    /^((soft_)?deleted|discarded|trashed)(_?(at|on|date|time))?$|^date_deleted$/.test(snake) &&
    (isDated(type) || (type.kind === 'integer' && snake.endsWith('_at')));
  const isMark =
    /^(is_?)?(soft_)?(deleted|trashed|discarded)$/.test(snake) &&
    (type.kind === 'boolean' || (type.kind === 'integer' && (!facts.hasValues || facts.bits)));
  return isTime || isMark ? [{ isTrash: true }, BY_NAME] : undefined;
}

const flagNames =
  /^(is|has|can|use|uses|allow|allows|should|show|only|needs|requires|skip|force)_|(^|_)(admin|active|enabled|disabled|public|private|visible|hidden|locked|blocked|verified|confirmed|approved|archived|deleted|featured|discontinued|published|completed|done|paid|default|flag|only|\w{3,}[ai]ble)$/;
const amounts =
  /(^|_)(count|total|number|num|quantity|qty|amount|order|ordering|position|sort|rank|level|version|attempts|index|size|score|rating|stars|points|priority|status|state|type|kind|id|year|age|depth|weight|price|stock|views|hits|karma|group)$|^(num|total|max|min)_|s$/;

function flag({ column: { name, type, defaultText }, facts, isLink }: Subject): Finding {
  if (
    type.kind !== 'integer' ||
    isLink ||
    (facts.hasValues && !facts.bits) ||
    !['0', '1', undefined].includes(defaultText)
  )
    return undefined;
  if (flagNames.test(snakeOf(name)))
    return [{ isFlag: true }, facts.bits ? 'its name, and its values are 0 and 1' : BY_NAME];
  return facts.bits === 'both' && !amounts.test(snakeOf(name))
    ? [{ isFlag: true }, 'its values are 0 and 1']
    : undefined;
}

function states({ table, column, facts, isLink }: Subject): Finding {
  if (column.type.kind !== 'text' || isLink || areUnique({ key: [], table }, [column])) return undefined;
  const usual = isNamedLikeState(column.name) && column.defaultText ? [column.defaultText] : [];
  return facts.states && !facts.secret
    ? [{ states: [...new Set([...facts.states, ...usual])] }, 'a few values repeat']
    : undefined;
}

function dateForm({ table, column: { name, type }, facts, evidence, habits, hasLooseDates }: Subject): Finding {
  if (!isDated(type)) return facts.dateForm && [{ dateForm: facts.dateForm }, 'the stored values'];
  if (!hasLooseDates) return undefined;
  // Sorting by the moment can use no index, so it is kept for where that costs nothing, or is needed.
  const mixesDateForms = facts.mixesDateForms ?? (evidence?.isWhole === true && !table.indexed?.includes(name));
  const beside = table.columns
    .filter((each) => isMoment(each.type) === isMoment(type) && isDated(each.type))
    .map((each) => evidence?.columns[each.name]?.dateForm)
    .find(Boolean);
  const form = facts.dateForm ?? beside ?? (isMoment(type) ? habits.dateForm : undefined);
  return [
    { dateForm: form, mixesDateForms },
    facts.dateForm ? 'the stored values' : beside ? "the table's other dates" : "the framework's habit",
  ];
}

const keptUp =
  /_count$|^(num|cached)_|_cache$|^last_(login|seen|sign_in|active|indexed|used|synced|ip)|^current_sign_in|_(sent|expires|updated|created)_at$|^failed_attempts$|_(content_type|file_size)$|^(user_agent|delta|uuid)$/;

function upkeep({ column: { name, type }, isLink }: Subject): Finding {
  const snake = snakeOf(name);
  if (type.kind === 'integer' && /^(lock_?version|row_?version|opt_?lock)$/.test(snake))
    return [{ isLockVersion: true }, BY_NAME];
  if (isLink && /^(created|modified|locked)_by$/.test(name))
    return [{ namesTheirUser: true }, 'it refers to a table of the application'];
  return keptUp.test(snake) && !isLink ? [{ isBookkeeping: true }, BY_NAME] : undefined;
}

/** `post_title` in `posts` is "Title", where much of the table is named so. */
export function sharedColumnPrefix(table: Table, tableWords: readonly string[]): string | undefined {
  const noun = singularOf(tableWords.at(-1) ?? '');
  const counts = new Map<string, number>();
  for (const [first = '', ...rest] of table.columns.map(({ name }) => lowerWords(name)))
    if (rest.length > 0) counts.set(first, (counts.get(first) ?? 0) + 1);
  const { length } = table.columns;
  return [...counts].find(
    ([first, count]) => count >= 3 && (first === noun ? count >= 0.5 * length : count === length),
  )?.[0];
}

const rules = [secret, hash, stamp, generated, emptyText, trash, flag, states, dateForm, upkeep];

/** Lays a finding over what is known, and notes its evidence for each thing that it says. */
export function withFinding(meaning: Meaning, more: Meaning, why: string): Meaning {
  return {
    ...meaning,
    ...more,
    why: { ...meaning.why, ...Object.fromEntries(Object.keys(more).map((key) => [key, why])) },
  };
}

export function inferMeaning(subject: Subject): Meaning {
  const { facts, evidence } = subject;
  const values = {
    areAbsent: evidence?.hasRows === true && !facts.hasValues && Object.keys(facts).length > 0,
    haveNulls: facts.hasNulls,
    repeat: facts.repeats,
    areLong: facts.isLong,
    areAlike: facts.isConstant,
    areAll: evidence?.isWhole,
  };
  let meaning: Meaning = { values };
  for (const rule of rules) {
    const finding = rule(subject);
    if (finding) meaning = withFinding(meaning, ...finding);
  }
  return meaning;
}
