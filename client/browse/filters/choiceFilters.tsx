import { SegmentedControl, Stack } from '@mantine/core';
import type { Filter } from '../../../shared/description.ts';
import type { FilterMeta } from '../../../shared/metadata.ts';
import type { Json, JsonObject } from '../../../shared/values.ts';
import { ChoiceChecklist } from '../../choices/ChoiceChecklist.tsx';
import { NO_VALUE, useLabelledValues, type ChoiceSupply } from '../../choices/useChoices.ts';
import type { FilterControlProps, FilterProps, FilterType } from './types.ts';

const LABELS_IN_CHIP = 2;

interface Logic {
  value: 'AND' | 'OR' | 'NOT';
  label: string;
  /** Leads the chip's summary. */
  prefix: string;
}

interface ChoiceFilterOptions {
  /** The first is the default. */
  logics: [Logic, ...Logic[]];
  supplyOf: (filter: FilterMeta) => ChoiceSupply;
  build: (path: string, value: Json[], logic: Logic['value']) => Filter;
}

const yesAndNo = [
  { value: true, label: 'Yes' },
  { value: false, label: 'No' },
];

function valuesOf(setting: JsonObject): Json[] {
  return Array.isArray(setting.value) ? setting.value : [];
}

/** A filter whose setting is some ticked values and how they combine. */
function choiceFilter({ logics, supplyOf, build }: ChoiceFilterOptions): FilterType {
  const logicOf = (setting: JsonObject) => logics.find(({ value }) => value === setting.logic) ?? logics[0];

  function Control({ filter, setting, onChange }: FilterControlProps) {
    return (
      <Stack gap="xs">
        <SegmentedControl
          aria-label="Match"
          size="xs"
          data={logics}
          value={logicOf(setting).value}
          onChange={(logic) => onChange({ ...setting, logic })}
        />
        <ChoiceChecklist
          supply={supplyOf(filter)}
          values={valuesOf(setting)}
          onChange={(value) => onChange({ ...setting, value })}
        />
      </Stack>
    );
  }

  function Summary({ filter, setting }: FilterProps) {
    const values = valuesOf(setting);
    const named = useLabelledValues(supplyOf(filter), values.slice(0, LABELS_IN_CHIP));
    const logic = logicOf(setting);
    const prefix = values.length > 1 || logic.value === 'NOT' ? logic.prefix : '';
    const rest = values.length > named.length ? ` +${values.length - named.length}` : '';
    return `${prefix}${named.map(({ label }) => label).join(', ')}${rest}`;
  }

  return {
    toFilter: ({ filter, setting }) => {
      const values = valuesOf(setting);
      return values.length > 0 ? build(filter.path, values, logicOf(setting).value) : undefined;
    },
    Control,
    Summary,
  };
}

export const multiFilter = choiceFilter({
  logics: [
    { value: 'OR', label: 'Is', prefix: '' },
    { value: 'NOT', label: 'Is not', prefix: 'not ' },
  ],
  supplyOf: ({ options, source, kind, nullable }) => ({
    source,
    options: [...(nullable ? [NO_VALUE] : []), ...(options ?? (kind === 'boolean' ? yesAndNo : []))],
  }),
  build: (namespace, value, logic) => ({ type: 'multi', namespace, value, logic }),
});

export const pivotFilter = choiceFilter({
  logics: [
    { value: 'OR', label: 'Any of', prefix: 'any of ' },
    { value: 'AND', label: 'All of', prefix: 'all of ' },
    { value: 'NOT', label: 'None of', prefix: 'none of ' },
  ],
  supplyOf: ({ options, source }) => ({ options, source }),
  build: (relation, value, logic) => ({ type: 'pivot', relation, value, logic }),
});
