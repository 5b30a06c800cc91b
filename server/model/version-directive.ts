import { textOf } from '../../shared/values.ts';
import type { Stored } from '../database/sql.ts';
import { readMoment, utcWall } from '../database/moments.ts';
import { ForbiddenError, NotFoundError } from '../common/errors.ts';
import { Attachments } from '../history/attachments.ts';
import { sameStored, unpackRow } from '../history/entries.ts';
import { Rows } from '../history/rows.ts';
import { versionsOf } from '../history/versions.ts';
import type { Input } from '../common/input.ts';
import { quoted } from '../common/naming.ts';
import { keyOfColumn } from '../orm/directives/select.ts';
import { findColumn, type Entity } from '../orm/entity.ts';
import type { Found } from '../orm/items.ts';
import { parsePath } from '../orm/paths.ts';
import { openGate } from '../orm/plan.ts';
import type { Query } from '../orm/query.ts';
import type { Snapshot } from '../orm/reader.ts';
import type { ModelContainer } from './definition.ts';

export function readLanguage(input: Input): string {
  const [, language, region] = /^([a-z]{2,3})(?:[-_]([a-z]{2,4}))?$/i.exec(input.text()) ?? [];
  if (!language) throw input.problem(`${quoted(input.value)} is not a language tag such as fr or pt-BR.`);
  return region ? `${language.toLowerCase()}-${region.toUpperCase()}` : language.toLowerCase();
}

/** Whether a version asks for another state of one row, which a list cannot give. */
export function asksForOneRow(version: Input | undefined): boolean {
  const asked = version?.allowing(['at', 'number', 'language', 'user']).entries() ?? [];
  return asked.some(([key, input]) => key !== 'language' && !input.blank);
}

async function pastRow(
  { internals }: ModelContainer,
  entity: Entity,
  current: Snapshot,
  version: Input,
): Promise<Snapshot> {
  const [at, number] = [version.at('at'), version.at('number')];
  if (at.blank && number.blank) return current;
  if (!at.blank && !number.blank) throw version.problem('Give either at or number.');
  const moment = at.blank ? undefined : readMoment(textOf(at.json()));
  const time = moment && Date.parse(`${utcWall(moment).replace(' ', 'T')}Z`);
  if (!at.blank && (time === undefined || Number.isNaN(time)))
    throw at.problem('Give an instant such as 2031-03-01T09:30:00Z.');
  const versions = await versionsOf(internals.journal, openGate(internals.reader, entity), current);
  const wanted = versions.findLast((each) =>
    time === undefined ? each.number === number.wholeNumber() : !each.change || Date.parse(each.change.at) <= time,
  );
  if (wanted?.row) return wanted.row;
  throw new NotFoundError(
    time === undefined ? 'The record has no such version.' : 'The record did not exist at that time.',
  );
}

async function draftOf(
  { internals, user }: ModelContainer,
  entity: Entity,
  found: Found,
  who: Input,
): Promise<Snapshot> {
  if (who.blank) return new Map();
  const author = who.value === true || who.value === 'me' ? user?.id : who.wholeNumber();
  if (author !== user?.id && !found.item.$can.edit)
    throw new ForbiddenError("Only a record's editors may see its drafts.");
  const drafts = await new Attachments(internals.journal.system, entity, 'draft').of(found.snapshot);
  return unpackRow(drafts.find(({ variant }) => variant === String(author))?.content ?? {});
}

/** The values that an earlier version, and then a draft, put in place of the row's own. */
export async function overlayFor(
  container: ModelContainer,
  entity: Entity,
  found: Found,
  version: Input,
): Promise<Snapshot> {
  const rows = new Rows(container.internals.reader.database, entity);
  const current = (await rows.readOne(rows.keyOf(found.snapshot))) ?? found.snapshot;
  const wanted = new Map<string, Stored>([
    ...(await pastRow(container, entity, current, version)),
    ...(await draftOf(container, entity, found, version.at('user'))),
  ]);
  const isKey = (name: string) => entity.key.some((column) => column.name === name);
  return new Map(
    [...wanted].filter(
      ([name, value]) => entity.columns.has(name) && !isKey(name) && !sameStored(value, current.get(name)),
    ),
  );
}

/** Puts translated texts in the items' own columns: the region's, else the language's, else the original. */
export async function translate(
  container: ModelContainer,
  entity: Entity,
  query: Query,
  found: readonly Found[],
): Promise<void> {
  const input = query.version?.at('language');
  if (!input || input.blank) return;
  const language = readLanguage(input);
  const store = new Attachments(container.internals.journal.system, entity, 'translation');
  const keys = query.select.map(({ path, alias }) => {
    const [step, ...further] = parsePath(path);
    return [alias, further.length === 0 ? findColumn(entity, step?.name ?? '')?.name : undefined] as const;
  });
  const selectsAll = query.select.length === 0 || query.select.some(({ path }) => path === '*');
  const columnsByKey = [
    ...keys,
    ...(selectsAll ? [...entity.columns.keys()].map((name) => [keyOfColumn(name), name] as const) : []),
  ];
  const snapshots = found.map(({ snapshot }) => snapshot);
  for (const variant of new Set([language.replace(/-.*/, ''), language])) {
    const translationOf = await store.ofMany(snapshots, variant);
    for (const { item, snapshot } of found) {
      const texts = new Map(Object.entries(translationOf(snapshot) ?? {}));
      for (const [key, column] of columnsByKey) {
        const text = texts.get(column ?? '');
        if (text !== undefined && Object.hasOwn(item, key)) item[key] = text;
      }
    }
  }
}
