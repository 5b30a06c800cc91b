// What sampled rows have shown. It is stored as JSON, so its shape only ever grows, and it never holds a secret.
import type { DateForm } from '../database/schema.ts';
import type { IdForm } from '../orm/meaning.ts';

export interface ColumnFacts {
  /** Enough values were seen. Later samples only add to the facts that protect. */
  isSettled?: boolean;
  hasValues?: boolean;
  hasNulls?: boolean;
  hasEmptyText?: boolean;
  repeats?: boolean;
  isConstant?: boolean;
  isLong?: boolean;
  /** What its values look like, in words, where they look secret. */
  secret?: string;
  /** Only some of them do. */
  hasSecretRows?: boolean;
  hash?: string;
  idForm?: IdForm;
  states?: string[];
  /** `both` where 0 and 1 were seen often enough to be believed by themselves. */
  bits?: 'some' | 'both';
  dateForm?: DateForm;
  mixesDateForms?: boolean;
  /** For the first column of a polymorphic pair: the kinds of record that it names. */
  kinds?: string[];
}

/** `withdrawn` is a link that was believed while there were no values, and then refuted. */
export interface LinkFacts {
  verdict: 'untested' | 'confirmed' | 'refuted' | 'withdrawn';
  /** Of so many distinct values, so many were found. */
  sought: number;
  found: number;
}

export interface TableEvidence {
  hasRows: boolean;
  /** The sample was the whole table. */
  isWhole: boolean;
  columns: Record<string, ColumnFacts>;
  links: Record<string, LinkFacts>;
  /** What a framework has looked up in it, such as a site's time zone. */
  lookup?: string[][];
}

/** By table id. */
export type Evidence = ReadonlyMap<string, TableEvidence>;

/** A name such as `constructor` must not find what every object has. */
export const ownOf = <T>(record: Record<string, T> | undefined, name: string): T | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined;

const MOST_KINDS = 60;

function mergeFacts(old: ColumnFacts = {}, fresh: ColumnFacts): ColumnFacts {
  const kinds = [...new Set([...(old.kinds ?? []), ...(fresh.kinds ?? [])])].slice(0, MOST_KINDS);
  return {
    ...(old.isSettled || (old.hasValues && !fresh.hasValues) ? old : fresh),
    secret: old.secret ?? fresh.secret,
    hasSecretRows: old.hasSecretRows ?? fresh.hasSecretRows,
    hash: fresh.hash ?? old.hash,
    states: old.states ?? (old.isSettled ? undefined : fresh.states),
    mixesDateForms: old.mixesDateForms ?? fresh.mixesDateForms,
    kinds: kinds.length > 0 ? kinds : undefined,
  };
}

function mergeVerdicts(old: LinkFacts | undefined, fresh: LinkFacts): LinkFacts {
  if (!old) return fresh;
  if (old.verdict !== 'untested' || fresh.verdict === 'untested') return old;
  return fresh.verdict === 'refuted' ? { ...fresh, verdict: 'withdrawn' } : fresh;
}

function mergeEach<T>(
  old: Record<string, T> | undefined,
  fresh: Record<string, T>,
  merge: (old: T | undefined, fresh: T) => T,
) {
  const merged = Object.entries(fresh).map(([name, each]): [string, T] => [name, merge(ownOf(old, name), each)]);
  return { ...old, ...Object.fromEntries(merged) };
}

/** What was decided stays, so that screens and names do not change with the data. */
export function mergeEvidence(old: TableEvidence | undefined, fresh: TableEvidence): TableEvidence {
  return {
    hasRows: fresh.hasRows || old?.hasRows === true,
    isWhole: fresh.isWhole,
    columns: mergeEach(old?.columns, fresh.columns, mergeFacts),
    links: mergeEach(old?.links, fresh.links, mergeVerdicts),
    lookup: fresh.lookup,
  };
}
