import { Checkbox, Loader, Text, TextInput } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { useState } from 'react';
import type { Choice } from '../../shared/replies.ts';
import type { Json } from '../../shared/values.ts';
import { formatNumber } from '../format/numbers.ts';
import classes from './choices.module.css';
import { choiceKey, distinctChoices, useChoices, useLabelledValues, type ChoiceSupply } from './useChoices.ts';

// A shorter list is taken in at a glance.
const SEARCH_THRESHOLD = 8;

interface ChoiceChecklistProps {
  supply: ChoiceSupply;
  values: Json[];
  onChange: (values: Json[]) => void;
}

export function ChoiceChecklist({ supply, values, onChange }: ChoiceChecklistProps) {
  const [search, setSearch] = useInputState('');
  const { choices, more, loading, error } = useChoices(supply, search);
  // What was ticked leads the list and stays when unticked, so that no row moves from under the pointer.
  const [valuesAtOpening] = useState(values);
  const [tickedInSearches, setTickedInSearches] = useState<Choice[]>([]);
  const leading = [...useLabelledValues(supply, valuesAtOpening), ...tickedInSearches];
  const listed = search === '' ? distinctChoices([...leading, ...choices]) : choices;
  const counts = new Map(choices.map(({ value, count }) => [choiceKey(value), count && formatNumber(count)]));
  const ticked = new Set(values.map(choiceKey));

  function toggle(choice: Choice) {
    const key = choiceKey(choice.value);
    if (search !== '') setTickedInSearches([...tickedInSearches, choice]);
    onChange(ticked.has(key) ? values.filter((value) => choiceKey(value) !== key) : [...values, choice.value]);
  }

  const emptyNote = listed.length === 0 && !loading && 'Nothing found.';
  const note = error?.message ?? (more ? 'There are more. Search to find them.' : emptyNote);
  return (
    <>
      {(supply.source || (supply.options?.length ?? 0) > SEARCH_THRESHOLD) && (
        <TextInput
          aria-label="Search choices"
          placeholder="Search"
          data-autofocus
          leftSection={loading ? <Loader size={14} /> : <IconSearch size={15} aria-hidden />}
          value={search}
          onChange={setSearch}
        />
      )}
      <div className={classes.list} role="group" aria-label="Choices" aria-busy={loading}>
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
            label={choice.label || '(empty)'}
            description={counts.get(choiceKey(choice.value))}
            checked={ticked.has(choiceKey(choice.value))}
            onChange={() => toggle(choice)}
          />
        ))}
      </div>
      {note && (
        <Text size="xs" c="dimmed" role="status">
          {note}
        </Text>
      )}
    </>
  );
}
