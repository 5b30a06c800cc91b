import { Loader, Menu } from '@mantine/core';
import { IconArrowLeft, IconCheck, IconChevronRight } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useEffect, useRef, useState, type ReactElement, type ReactNode } from 'react';
import type { FieldMeta, ViewMeta } from '../../shared/metadata.ts';
import { fieldsQuery } from '../api/grid.ts';
import { t } from '../app/translate.ts';
import classes from './browse.module.css';
import type { Browse } from './useBrowse.ts';
import { filterTypes } from './filters/registry.ts';

interface Named {
  name: string;
  label: string;
}

interface FieldMenuProps<Entry extends Named> {
  browse: Pick<Browse, 'address' | 'own'>;
  /** The button that opens it. */
  children: ReactElement;
  /** What the form itself offers. It comes first. */
  offered: Entry[];
  /** What any other field offers, if anything. */
  entryOf: (field: FieldMeta) => Entry | undefined;
  isTicked?: (name: string) => boolean;
  isDisabled?: (name: string) => boolean;
  onPick: (entry: Entry) => void;
  /** The pick opens something that takes the focus. */
  handsOnFocus?: boolean;
  /** Items above the fields. */
  top?: ReactNode;
  withinPortal?: boolean;
}

/** A menu of the view's fields, which leads on to those of its relations, as deep as they go. */
export function FieldMenu<Entry extends Named>(props: FieldMenuProps<Entry>) {
  const { children, handsOnFocus, withinPortal } = props;
  return (
    <Menu
      position="bottom-start"
      returnFocus={!handsOnFocus}
      transitionProps={{ exitDuration: 0 }}
      withinPortal={withinPortal}
    >
      <Menu.Target>{children}</Menu.Target>
      <Menu.Dropdown className={classes.menu}>
        <FieldItems {...props} />
      </Menu.Dropdown>
    </Menu>
  );
}

/** The form's own name for a field, where it has one. */
const labelOf = ({ columns }: ViewMeta, { column, title }: FieldMeta) =>
  columns.find(({ name }) => name === column.name)?.label ?? title;

function FieldItems<Entry extends Named>({
  browse,
  offered,
  entryOf,
  isTicked,
  isDisabled,
  onPick,
  top,
}: FieldMenuProps<Entry>) {
  const { address, own } = browse;
  const [trail, setTrail] = useState<FieldMeta[]>();
  const within = trail?.at(-1);
  const query = useQuery({
    ...fieldsQuery(address, within?.leadsTo ?? within?.rollsUp ?? ''),
    enabled: within !== undefined,
  });
  const fields = (within ? query.data?.fields : own.grid?.fields) ?? [];
  const further = fields.flatMap((field) => {
    const entry = entryOf(field);
    const isOffered = !within && offered.some(({ name }) => name === entry?.name);
    return entry && !isOffered ? [{ entry, label: within ? field.title : labelOf(own, field) }] : [];
  });
  const entries = [...(within ? [] : offered.map((entry) => ({ entry, label: entry.label }))), ...further];
  const relations = [...fields.filter(({ leadsTo }) => leadsTo), ...fields.filter(({ rollsUp }) => rollsUp)];

  // The item that was pressed has gone, and the focus with it.
  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (trail) list.current?.querySelector('button')?.focus();
  }, [trail]);

  return (
    <div ref={list}>
      {within ? (
        <Menu.Item
          closeMenuOnClick={false}
          fw={600}
          leftSection={<IconArrowLeft size={14} aria-hidden />}
          aria-label={t('Back from {name}', { name: within.title })}
          onClick={() => setTrail(trail?.slice(0, -1))}
        >
          {within.title}
        </Menu.Item>
      ) : (
        top
      )}
      {within && query.isPending && <Loader size={16} m="sm" />}
      {within && query.error && <Menu.Label>{query.error.message}</Menu.Label>}
      {entries.map(({ entry, label }) => (
        <Menu.Item
          key={entry.name}
          disabled={isDisabled?.(entry.name)}
          rightSection={isTicked?.(entry.name) && <IconCheck size={14} aria-hidden />}
          onClick={() => onPick(entry)}
        >
          {label}
        </Menu.Item>
      ))}
      {relations.length > 0 && entries.length > 0 && <Menu.Divider />}
      {relations.map((field) => (
        <Menu.Item
          key={field.column.name}
          closeMenuOnClick={false}
          rightSection={<IconChevronRight size={14} aria-hidden />}
          onClick={() => setTrail([...(trail ?? []), field])}
        >
          {field.rollsUp
            ? t('Totals of {name}', { name: field.title })
            : t('Fields of {name}', { name: within ? field.title : labelOf(own, field) })}
        </Menu.Item>
      ))}
    </div>
  );
}

/** The props that make it a menu of filters. A field that the form has a filter for is not offered twice. */
export function filterEntries({ own }: Pick<Browse, 'own'>) {
  const offered = own.filters.filter(({ type }) => filterTypes.get(type));
  const entryOf = ({ filter }: FieldMeta) => filter && (offered.find(({ path }) => path === filter.path) ?? filter);
  return { offered, entryOf, handsOnFocus: true };
}

export function groupingEntries({ own }: Browse) {
  return { offered: own.groupings, entryOf: ({ column, groupable }: FieldMeta) => (groupable ? column : undefined) };
}
