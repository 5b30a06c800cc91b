import { Button, Group, Modal, Radio, SimpleGrid, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import { textOf, type Json } from '../../shared/values.ts';
import { useLabelledValues } from '../choices/useChoices.ts';
import { formatDate, formatDateTime, formatInstant } from '../format/dates.ts';
import { t } from '../app/translate.ts';
import { useReturnFocus } from '../ui/useReturnFocus.ts';
import classes from './edit.module.css';
import { optionsOf } from './fields/listFields.tsx';
import type { Field } from './fields/types.ts';
import type { Clash } from './merging.ts';

export interface MergeQuestion {
  clashes: Clash[];
  /** Takes the names of the fields that keep the other person's value; or nothing, to go on editing. */
  answer: (yielded: string[] | undefined) => void;
}

const formats = new Map([
  ['date', formatDate],
  ['datetime', formatDateTime],
  ['instant', formatInstant],
]);

function Value({ field: { ui, schema }, value = null }: { field: Field; value: Json | undefined }) {
  const [choice] = useLabelledValues({ source: ui.source, options: optionsOf(schema) }, [value]);
  if (typeof value === 'boolean') return value ? t('Yes') : t('No');
  if (value === null || value === '') return t('(empty)');
  return ui.widget === 'binary' ? t('A file') : (formats.get(ui.widget ?? '')?.(textOf(value)) ?? choice?.label);
}

export function MergeDialog({ clashes, answer }: MergeQuestion) {
  useReturnFocus();
  const [yielded, setYielded] = useState<string[]>([]);
  const side = (key: string, title: string, field: Field, value: Json | undefined) => (
    <Radio
      value={key}
      className={classes.side}
      label={
        <>
          <b>{title}</b>{' '}
          <span className={classes.sideValue}>
            <Value field={field} value={value} />
          </span>
        </>
      }
    />
  );
  return (
    <Modal opened size="lg" onClose={() => answer(undefined)} title={t('Someone else has changed this record')}>
      <Stack>
        <Text size="sm">
          {t(
            'You both changed these fields. Choose which value stays in each. All other changes, yours and theirs, are kept.',
          )}
        </Text>
        {clashes.map(({ field, mine }) => (
          <Radio.Group
            key={field.name}
            label={field.label}
            value={yielded.includes(field.name) ? 'theirs' : 'mine'}
            onChange={(key) =>
              setYielded([...yielded.filter((name) => name !== field.name), ...(key === 'theirs' ? [field.name] : [])])
            }
          >
            <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs">
              {side('mine', t('Mine'), field, mine)}
              {side('theirs', t('Theirs'), field, field.original)}
            </SimpleGrid>
          </Radio.Group>
        ))}
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={() => answer(undefined)}>
            {t('Keep editing')}
          </Button>
          <Button onClick={() => answer(yielded)}>{t('Save')}</Button>
        </Group>
      </Stack>
    </Modal>
  );
}
