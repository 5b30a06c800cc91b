import { Autocomplete } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useLayoutEffect, useRef, useState } from 'react';
import type { FieldMeta, ViewAddress } from '../../shared/metadata.ts';
import { fieldsQuery } from '../api/grid.ts';
import { t } from '../app/translate.ts';
import { parentOf } from '../browse/usableState.ts';

const functions = ['if(', 'coalesce(', 'concat(', 'round(', 'abs(', 'lower(', 'upper(', 'length(', 'today()', 'days('];

/** A relation is completed up to its dot, after which its own fields are offered. */
function completionOf({ column, leadsTo, rollsUp }: FieldMeta): string {
  const relation = leadsTo ?? rollsUp;
  return relation === undefined ? column.name : `${relation}.`;
}

interface FormulaInputProps {
  address: ViewAddress;
  value: string;
  onChange: (value: string) => void;
}

/** Offers the fields and functions that the word before the caret could become. */
export function FormulaInput({ address, value, onChange }: FormulaInputProps) {
  const input = useRef<HTMLInputElement>(null);
  const [caret, setCaret] = useState(value.length);
  const placed = useRef<number>(undefined);
  const word = /[\p{L}_$][\p{L}\p{N}_$.]*$/u.exec(value.slice(0, caret))?.[0] ?? '';
  const [before, after, under] = [value.slice(0, caret - word.length), value.slice(caret), parentOf(word)];
  const fields = useQuery({ ...fieldsQuery(address, under), enabled: word !== '' }).data?.fields ?? [];
  const isInText = before.split("'").length % 2 === 0;
  const completions = [...new Set([...fields.map(completionOf), ...functions])].filter(
    (each) => word !== '' && !isInText && each !== word && each.toLowerCase().startsWith(word.toLowerCase()),
  );

  useLayoutEffect(() => {
    if (placed.current !== undefined) input.current?.setSelectionRange(placed.current, placed.current);
    placed.current = undefined;
  });

  return (
    <Autocomplete
      ref={input}
      label={t('Formula')}
      description={t('For example: {example}', { example: 'round(price * quantity, 2)' })}
      dir="ltr"
      spellCheck={false}
      styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)', fontSize: 13 } }}
      data={completions.map((each) => before + each + after)}
      filter={({ options }) => options}
      renderOption={({ option }) => option.value.slice(before.length, option.value.length - after.length)}
      value={value}
      onChange={(text) => {
        setCaret(placed.current ?? input.current?.selectionStart ?? text.length);
        onChange(text);
      }}
      onOptionSubmit={(text) => (placed.current = text.length - after.length)}
      onSelect={({ currentTarget }) => setCaret(currentTarget.selectionStart ?? 0)}
    />
  );
}
