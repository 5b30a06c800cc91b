import { SegmentedControl, Stack } from '@mantine/core';
import type { Filter } from '../../../shared/description.ts';
import type { FilterMeta } from '../../../shared/metadata.ts';
import type { Json, JsonObject } from '../../../shared/values.ts';
import { ChoiceChecklist } from '../../choices/ChoiceChecklist.tsx';
import { NO_VALUE, useLabelledValues, type ChoiceSupply } from '../../choices/useChoices.ts';
import type { FilterControlProps, FilterProps, FilterType } from './types.ts';
import { use, useState } from 'react';
import { t } from '../../app/translate.ts';
import { FilterScope } from './scope.ts';
import { describeTest, testFilter, testIn, TextTestControl } from './textTests.tsx';

const LABELS_IN_CHIP = 2;
const TEXT = 'text';

interface Logic {
  value: 'AND' | 'OR' | 'NOT';
  label: string;
  /** Words the chip, where the labels alone would not say it. */
  summary?: (labels: string) => string;
}

interface ChoiceFilterOptions {
  /** The first is the default. */
  logics: [Logic, ...Logic[]];
  /** Each choice shows how many rows have it. */
  counted?: boolean;
  supplyOf: (filter: FilterMeta) => ChoiceSupply;
  build: (path: string, value: Json[], logic: Logic['value']) => Filter;
}

const yesAndNo = [
  { value: true, label: t('Yes') },
  { value: false, label: t('No') },
];

function valuesOf(setting: JsonObject): Json[] {
  return Array.isArray(setting.value) ? setting.value : [];
}

/** A filter whose setting is some ticked values and how they combine. */
function choiceFilter({ logics, supplyOf, build, counted }: ChoiceFilterOptions): FilterType {
  const logicOf = (setting: JsonObject) => logics.find(({ value }) => value === setting.logic) ?? logics[0];

  function Control(props: FilterControlProps) {
    const { filter, setting, onChange } = props;
    const scope = use(FilterScope);
    const [testing, setTesting] = useState(testIn(setting) !== undefined);
    const isFreeText = filter.kind === 'text' && !filter.options;
    return (
      <Stack gap="xs">
        <SegmentedControl
          aria-label={t('Match')}
          size="xs"
          data={[...logics, ...(isFreeText ? [{ value: TEXT, label: t('Text') }] : [])]}
          value={testing ? TEXT : logicOf(setting).value}
          onChange={(logic) => {
            setTesting(logic === TEXT);
            if (logic !== TEXT) onChange({ value: valuesOf(setting), logic });
          }}
        />
        {testing ? (
          <TextTestControl {...props} />
        ) : (
          <ChoiceChecklist
            supply={supplyOf(filter)}
            values={valuesOf(setting)}
            onChange={(value) => onChange({ ...setting, value })}
            tally={counted && scope ? { ...scope, by: filter.path } : undefined}
          />
        )}
      </Stack>
    );
  }

  function Summary({ filter, setting }: FilterProps) {
    const values = valuesOf(setting);
    const named = useLabelledValues(supplyOf(filter), values.slice(0, LABELS_IN_CHIP));
    if (testIn(setting)) return describeTest(setting);
    const logic = logicOf(setting);
    const rest = values.length > named.length ? ` +${values.length - named.length}` : '';
    const labels = `${named.map(({ label }) => label).join(', ')}${rest}`;
    return (values.length > 1 || logic.value === 'NOT') && logic.summary ? logic.summary(labels) : labels;
  }

  return {
    toFilter: ({ filter, setting }) => {
      if (testIn(setting)) return testFilter({ filter, setting });
      const values = valuesOf(setting);
      return values.length > 0 ? build(filter.path, values, logicOf(setting).value) : undefined;
    },
    Control,
    Summary,
  };
}

export const multiFilter = choiceFilter({
  logics: [
    { value: 'OR', label: t('Is') },
    { value: 'NOT', label: t('Is not'), summary: (labels) => t('not {labels}', { labels }) },
  ],
  counted: true,
  supplyOf: ({ options, source, kind, nullable }) => ({
    source,
    options: [...(nullable ? [NO_VALUE] : []), ...(options ?? (kind === 'boolean' ? yesAndNo : []))],
  }),
  build: (namespace, value, logic) => ({ type: 'multi', namespace, value, logic }),
});

export const pivotFilter = choiceFilter({
  logics: [
    { value: 'OR', label: t('Any of'), summary: (labels) => t('any of {labels}', { labels }) },
    { value: 'AND', label: t('All of'), summary: (labels) => t('all of {labels}', { labels }) },
    { value: 'NOT', label: t('None of'), summary: (labels) => t('none of {labels}', { labels }) },
  ],
  supplyOf: ({ options, source }) => ({ options, source }),
  build: (relation, value, logic) => ({ type: 'pivot', relation, value, logic }),
});
