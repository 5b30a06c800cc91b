import { NativeSelect, Select } from '@mantine/core';
import { useState } from 'react';
import type { Asset, AssetsReply } from '../../shared/accounts.ts';
import { textOf } from '../../shared/values.ts';
import { distinctChoices, useChoices, useLabelledValues } from '../choices/useChoices.ts';
import { clearButtonProps } from '../edit/fields/listFields.tsx';
import { t } from '../app/translate.ts';

export function assetIn(params: URLSearchParams): Asset {
  const component = params.get('component') ?? undefined;
  const view = component && (params.get('view') ?? undefined);
  return { component, view, record: view && (params.get('record') ?? undefined) };
}

interface AssetPickerProps {
  assets: AssetsReply;
  asset: Asset;
  onChange: (asset: Asset) => void;
  /** A component and a view must be chosen. */
  needsView?: boolean;
}

/** Narrows from the whole site to a component, a view in it, and a record of that view. */
export function AssetPicker({ assets: { components }, asset, onChange, needsView }: AssetPickerProps) {
  const { component, view } = asset;
  const views = components.find(({ name }) => name === component)?.views ?? [];
  const options = (all: string, named: { name: string; title: string }[]) => [
    ...(needsView ? [] : [{ value: '', label: all }]),
    ...named.map(({ name, title }) => ({ value: name, label: title })),
  ];
  return (
    <>
      <NativeSelect
        label={t('Component')}
        data={options(t('Whole site'), components)}
        value={component ?? ''}
        onChange={({ target }) => onChange({ component: target.value || undefined })}
      />
      <NativeSelect
        label={t('View')}
        disabled={!component}
        data={options(t('All views'), views)}
        value={view ?? ''}
        onChange={({ target }) => onChange({ component, view: target.value || undefined })}
      />
      <RecordPicker
        key={`${component}/${view}`}
        asset={asset}
        onChange={(record) => onChange({ component, view, record })}
      />
    </>
  );
}

function RecordPicker({
  asset: { component, view, record },
  onChange,
}: {
  asset: Asset;
  onChange: (record?: string) => void;
}) {
  const source = component && view ? { component, view, value: '$id', label: '$label' } : undefined;
  const [typed, setTyped] = useState('');
  const [opened, setOpened] = useState(false);
  const current = useLabelledValues({ source }, record === undefined ? [] : [record]);
  const { choices, error } = useChoices({ source }, typed === current[0]?.label ? '' : typed, opened);
  const toOptions = (listed: typeof choices) => listed.map(({ value, label }) => ({ value: textOf(value), label }));
  return (
    <Select
      label={t('Record')}
      placeholder={t('Any record')}
      disabled={!source}
      searchable
      clearable
      clearButtonProps={clearButtonProps(t('Record'))}
      data={toOptions(distinctChoices([...current, ...choices]))}
      filter={() => toOptions(choices)}
      nothingFoundMessage={error?.message ?? t('Nothing found.')}
      searchValue={typed}
      onSearchChange={setTyped}
      onDropdownOpen={() => setOpened(true)}
      value={record ?? null}
      onChange={(id) => onChange(id ?? undefined)}
    />
  );
}
