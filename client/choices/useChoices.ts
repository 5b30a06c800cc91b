import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useInfiniteQuery, useQueries } from '@tanstack/react-query';
import type { Description } from '../../shared/description.ts';
import type { ChoiceSource } from '../../shared/metadata.ts';
import { textOf, type Choice, type Json } from '../../shared/values.ts';
import { choicePagesQuery, choicesQuery } from '../api/queries.ts';
import { t } from '../app/translate.ts';

const SEARCH_DELAY_MS = 200;
// One reply holds 30 choices, and a URL only so much.
const LABELS_PER_REQUEST = 25;

export const NO_VALUE: Choice = { value: null, label: t('No value') };

/** Fixed options, a source to search on the server, or both. */
export interface ChoiceSupply {
  options?: Choice[];
  source?: ChoiceSource;
  /** Narrows what the source offers. */
  filter?: Description['filter'];
  picking?: boolean;
}

/** The same for a key as a number and as text, since it arrives as either; NULL differs from any text. */
export function choiceKey(value: Json): string {
  return value === null ? 'null' : `=${textOf(value)}`;
}

/** The members of a list that is kept as one text. */
export function splitCommas(value: Json | undefined): string[] {
  return textOf(value)
    .split(',')
    .map((member) => member.trim())
    .filter(Boolean);
}

/** The first of each value. */
export function distinctChoices(choices: Choice[]): Choice[] {
  const seen = new Set<string>();
  return choices.filter(({ value }) => !seen.has(choiceKey(value)) && seen.add(choiceKey(value)));
}

/** The choices that match what the user has typed: one bounded request per search, and one for each further page. */
export function useChoices({ options = [], source, filter, picking }: ChoiceSupply, search: string, enabled = true) {
  const text = search.trim();
  const [settled] = useDebouncedValue(text, SEARCH_DELAY_MS);
  const query = useInfiniteQuery({
    ...choicePagesQuery(source, { search: settled, filter, picking }),
    placeholderData: keepPreviousData,
    enabled,
  });
  const fixed = options.filter(({ label }) => label.toLowerCase().includes(text.toLowerCase()));
  return {
    choices: distinctChoices([...fixed, ...(query.data?.pages.flatMap(({ choices }) => choices) ?? [])]),
    more: query.hasNextPage,
    showMore: () => void (query.hasNextPage && !query.isFetching && query.fetchNextPage()),
    loading: source !== undefined && (query.isFetching || settled !== text),
    error: query.error,
  };
}

/** Gives each value its label, asking the server for those that `options` lacks. */
export function useLabelledValues({ options = [], source }: ChoiceSupply, values: Json[]): Choice[] {
  const labels = new Map([NO_VALUE, ...options].map(({ value, label }) => [choiceKey(value), label]));
  const unknown = values.filter((value) => !labels.has(choiceKey(value)));
  const batches = Array.from({ length: Math.ceil(unknown.length / LABELS_PER_REQUEST) }, (_, index) =>
    unknown.slice(index * LABELS_PER_REQUEST, (index + 1) * LABELS_PER_REQUEST),
  );
  const replies = useQueries({ queries: source ? batches.map((only) => choicesQuery(source, { only })) : [] });
  for (const { value, label } of replies.flatMap(({ data }) => data?.choices ?? []))
    labels.set(choiceKey(value), label);
  const loading = replies.some(({ isPending }) => isPending);
  // A value whose record is gone or hidden stands for itself.
  return values.map((value) => ({ value, label: labels.get(choiceKey(value)) ?? (loading ? '…' : textOf(value)) }));
}
