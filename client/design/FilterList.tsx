import { Autocomplete, Code, Group, Text } from '@mantine/core';
import { IconFilterPlus, IconUserCheck } from '@tabler/icons-react';
import { useSuspenseQueries } from '@tanstack/react-query';
import { useState } from 'react';
import type { Filter } from '../../shared/description.ts';
import type { FilterMeta, ViewAddress } from '../../shared/metadata.ts';
import { textOf, type JsonObject } from '../../shared/values.ts';
import { fieldsQuery } from '../api/grid.ts';
import { useView } from '../api/hooks.ts';
import { t } from '../app/translate.ts';
import { toFilter } from '../browse/descriptions.ts';
import { FieldMenu, filterEntries } from '../browse/FieldMenu.tsx';
import { FilterChip } from '../browse/FilterChip.tsx';
import { FilterScope } from '../browse/filters/scope.ts';
import { ToolButton } from '../browse/ToolButton.tsx';
import { parentOf, withFields } from '../browse/usableState.ts';
import { RemoveButton } from './parts.tsx';

export interface FilterListProps {
  table: ViewAddress;
  rows: Filter[];
  /** With these, a field can be compared with an attribute of the user. */
  attributes?: string[];
  onChange: (rows: Filter[]) => void;
}

/** A filter as the grid's controls hold it: the same, but for what says which filter it is. */
const settingOf = (filter: Filter): JsonObject => JSON.parse(JSON.stringify(filter));

const pathOf = (filter: Filter) => textOf(settingOf(filter).relation ?? settingOf(filter).namespace);

function attributeIn(filter: Filter): string | undefined {
  const [value, ...more] = [settingOf(filter).value].flat();
  const { type = 'string', logic } = settingOf(filter);
  const isPlain = more.length === 0 && logic !== 'NOT' && (type === 'string' || type === 'multi' || type === 'pivot');
  return isPlain ? /^\{user\.(.*)\}$/s.exec(textOf(value))?.[1] : undefined;
}

function byAttribute({ type, path }: Pick<FilterMeta, 'type' | 'path'>, attribute: string): Filter {
  const value = `{user.${attribute}}`;
  return type === 'pivot'
    ? { type: 'pivot', relation: path, value: [value] }
    : { type: 'string', namespace: path, value };
}

/** Filters that must all hold, set with the grid's own controls. It suspends until their table is known. */
export function FilterList({ table, rows, attributes, onChange }: FilterListProps) {
  const { address, meta: own } = useView(table);
  const relations = [...new Set(rows.map(pathOf).map(parentOf))].filter(Boolean);
  // A control that is open has a chip, even while it sets nothing.
  const [held, setHeld] = useState<{ filter: FilterMeta; index: number; isSet: boolean }>();
  const related = useSuspenseQueries({
    queries: relations
      .filter((under) => under !== parentOf(held?.filter.path ?? ''))
      .map((under) => fieldsQuery(address, under)),
  });
  const { filters } = withFields(own, [...(own.grid?.fields ?? []), ...related.flatMap(({ data }) => data.fields)]);
  const menu = { browse: { address, own }, ...filterEntries({ own }) };
  const lines: (Filter | undefined)[] =
    held && !held.isSet
      ? rows.toSpliced(held.index, 0, { type: 'group' }).map((rule, index) => (index === held.index ? undefined : rule))
      : rows;
  const put = (index: number, rule: Filter | undefined) =>
    onChange(lines.with(index, rule).filter((each) => each !== undefined));

  function draw(rule: Filter | undefined, index: number) {
    const filter = held?.index === index ? held.filter : rule && filters.find(({ path }) => path === pathOf(rule));
    const [attribute, setting] = [rule && attributeIn(rule), rule ? settingOf(rule) : {}];
    const remove = () => {
      setHeld(undefined);
      put(index, undefined);
    };
    const removeButton = (
      <RemoveButton
        label={t('Remove the {name} filter', { name: filter?.label ?? textOf(setting.namespace) })}
        onClick={remove}
      />
    );
    if (filter && attribute !== undefined) {
      const label = t('{name} is the user’s', { name: filter.label });
      return (
        <>
          <Text size="sm">{label}</Text>
          <Autocomplete
            size="xs"
            w={150}
            aria-label={label}
            placeholder={t('attribute')}
            data={attributes}
            value={attribute}
            onChange={(name) => put(index, byAttribute(filter, name))}
          />
          {removeButton}
        </>
      );
    }
    // One from a file may say more than the controls can.
    const shown = filter &&
      rule && {
        ...setting,
        value:
          filter.type === 'multi' && setting.type !== 'compare'
            ? [setting.value ?? null].flat()
            : (setting.value ?? null),
      };
    if (!filter || (shown && !toFilter(filter, shown)))
      return (
        <>
          <Code>{JSON.stringify(rule)}</Code>
          {removeButton}
        </>
      );
    return (
      <FilterChip
        filter={filter}
        setting={shown || {}}
        opened={held?.index === index}
        onOpenedChange={(isOpen) => setHeld(isOpen ? { filter, index, isSet: rule !== undefined } : undefined)}
        onChange={(next) => {
          const wanted = toFilter(filter, next);
          setHeld({ filter, index, isSet: wanted !== undefined });
          put(index, wanted);
        }}
        onRemove={remove}
      />
    );
  }

  return (
    <FilterScope value={{ address, query: {} }}>
      {lines.map((rule, index) => (
        <Group key={index} gap="xs">
          {draw(rule, index)}
        </Group>
      ))}
      <Group gap="xs">
        <FieldMenu {...menu} onPick={(filter) => setHeld({ filter, index: rows.length, isSet: false })}>
          <ToolButton icon={IconFilterPlus}>{t('Add filter')}</ToolButton>
        </FieldMenu>
        {attributes && (
          <FieldMenu
            {...menu}
            handsOnFocus={false}
            onPick={(filter) =>
              onChange([
                ...rows,
                byAttribute(
                  filter,
                  attributes.find((name) => filter.path.toLowerCase().includes(name.toLowerCase())) ?? '',
                ),
              ])
            }
          >
            <ToolButton icon={IconUserCheck}>{t('Match the user')}</ToolButton>
          </FieldMenu>
        )}
      </Group>
    </FilterScope>
  );
}
