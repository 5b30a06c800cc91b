import { Button, Checkbox, Loader, Text, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Description } from '../../shared/description.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { idOrValue, type Choice, type Json } from '../../shared/values.ts';
import { summaryQuery } from '../api/grid.ts';
import { t } from '../app/translate.ts';
import { formatNumber } from '../format/numbers.ts';
import classes from './choices.module.css';
import { choiceKey, distinctChoices, useChoices, useLabelledValues, type ChoiceSupply } from './useChoices.ts';

// A shorter list is taken in at a glance.
const SEARCH_THRESHOLD = 8;

interface ChoiceChecklistProps {
  supply: ChoiceSupply;
  values: Json[];
  onChange: (values: Json[]) => void;
  /** Shows beside each choice how many of these matches have it. */
  tally?: { address: ViewAddress; query: Description; by: string };
}

function useCounts(tally: ChoiceChecklistProps['tally'], choices: Choice[]): (value: Json) => string | undefined {
  const { address = { component: '', view: '' }, query, by = '' } = tally ?? {};
  const only = choices.map(({ value }) => value);
  const { data } = useQuery({
    ...summaryQuery(address, { query, by, only }),
    enabled: tally !== undefined && only.length > 0,
  });
  const counts = new Map(data?.points.map(({ value, count }) => [choiceKey(idOrValue(value)), count]));
  return (value) => data && formatNumber(counts.get(choiceKey(value)) ?? 0);
}

export function ChoiceChecklist({ supply, values, onChange, tally }: ChoiceChecklistProps) {
  const [search, setSearch] = useInputState('');
  const { choices, more, showMore, loading, error } = useChoices(supply, search);
  // What was ticked leads the list and stays when unticked, so that no row moves from under the pointer.
  const [valuesAtOpening] = useState(values);
  const [tickedInSearches, setTickedInSearches] = useState<Choice[]>([]);
  const leading = [...useLabelledValues(supply, valuesAtOpening), ...tickedInSearches];
  const listed = search === '' ? distinctChoices([...leading, ...choices]) : choices;
  const countOf = useCounts(tally, listed);
  const ticked = new Set(values.map(choiceKey));

  function toggle(choice: Choice) {
    const key = choiceKey(choice.value);
    if (search !== '') setTickedInSearches([...tickedInSearches, choice]);
    onChange(ticked.has(key) ? values.filter((value) => choiceKey(value) !== key) : [...values, choice.value]);
  }

  const note = error?.message ?? (listed.length === 0 && !loading && t('Nothing found.'));
  return (
    <>
      {(supply.source || (supply.options?.length ?? 0) > SEARCH_THRESHOLD) && (
        <TextInput
          aria-label={t('Search choices')}
          placeholder={t('Search')}
          data-autofocus
          leftSection={loading ? <Loader size={14} /> : <IconSearch size={15} aria-hidden />}
          value={search}
          onChange={setSearch}
        />
      )}
      <div className={classes.list} role="group" aria-label={t('Choices')} aria-busy={loading}>
        {listed.map((choice) => (
          <Checkbox
            key={choiceKey(choice.value)}
            size="xs"
            radius="sm"
            classNames={{
              root: classes.choice,
              body: classes.body,
              labelWrapper: classes.wrapper,
              label: classes.label,
              description: classes.count,
            }}
            label={choice.label || t('(empty)')}
            description={countOf(choice.value)}
            checked={ticked.has(choiceKey(choice.value))}
            onChange={() => toggle(choice)}
          />
        ))}
        {more && (
          <Button variant="subtle" size="compact-sm" fullWidth onClick={showMore}>
            {t('Show more')}
          </Button>
        )}
      </div>
      {note && (
        <Text size="xs" c="dimmed" role="status">
          {note}
        </Text>
      )}
    </>
  );
}
