import { NativeSelect } from '@mantine/core';
import type { Ref } from 'react';
import type { SiteDesign } from '../../shared/design.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { viewPath } from '../app/paths.ts';

interface TableSelectProps {
  ref?: Ref<HTMLSelectElement>;
  site: SiteDesign;
  label: string;
  blank: string;
  value: ViewAddress | undefined;
  onChange: (address: ViewAddress | undefined) => void;
}

export function tablesOf({ components }: SiteDesign) {
  return components.flatMap(({ name: component, title: owner, views }) =>
    views.map(({ name: view, title }) => ({
      address: { component, view },
      title: components.length > 1 ? `${owner}: ${title}` : title,
    })),
  );
}

export function TableSelect({ site, blank, value, onChange, ...props }: TableSelectProps) {
  const tables = tablesOf(site).toSorted((one, other) => one.title.localeCompare(other.title));
  return (
    <NativeSelect
      {...props}
      data={[
        { value: '', label: blank },
        ...tables.map(({ address, title }) => ({ value: viewPath(address), label: title })),
      ]}
      value={value ? viewPath(value) : ''}
      onChange={({ target }) => onChange(tables.find(({ address }) => viewPath(address) === target.value)?.address)}
    />
  );
}
