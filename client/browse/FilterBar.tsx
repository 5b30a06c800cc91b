import { Button, Menu } from '@mantine/core';
import { IconFilterPlus, IconLogicOr, IconStack2 } from '@tabler/icons-react';
import { useState } from 'react';
import type { FilterMeta } from '../../shared/metadata.ts';
import { inSentence, t } from '../app/translate.ts';
import { onDemand } from '../ui/onDemand.tsx';
import classes from './browse.module.css';
import { MOST_GROUPINGS } from './browseState.ts';
import { toggled } from './columnChanges.ts';
import { describeMatches, toFilter } from './descriptions.ts';
import { FieldMenu, filterEntries, groupingEntries } from './FieldMenu.tsx';
import { FilterChip } from './FilterChip.tsx';
import { FilterScope } from './filters/scope.ts';
import { GridOptions } from './GridOptions.tsx';
import { SearchBox } from './SearchBox.tsx';
import { ToolButton } from './ToolButton.tsx';
import { groupColumn, type Browse } from './useBrowse.ts';

const ConditionBuilder = onDemand(async () => (await import('./ConditionBuilder.tsx')).ConditionBuilder);

/** The search box, the filters and the options of a `useBrowse`. */
export function FilterBar({ browse }: { browse: Browse }) {
  const { address, meta, state } = browse;
  // A filter has a chip while its control is open, and from then until the URL has its setting.
  const [held, setHeld] = useState<{ filter: FilterMeta; open: boolean; awaited?: boolean }>();
  if (held?.awaited && state.filters.has(held.filter.name)) setHeld({ ...held, awaited: false });
  const chips = [...state.filters].flatMap(([name, setting]) =>
    meta.filters.filter((filter) => filter.name === name && toFilter(filter, setting)),
  );
  const hasChip = (name: string) => chips.some((chip) => chip.name === name);
  if (held && (held.open || held.awaited) && !hasChip(held.filter.name)) chips.push(held.filter);
  const without = ({ name }: FilterMeta) => new Map([...state.filters].filter(([other]) => other !== name));

  return (
    <div className={classes.filterBar}>
      <div className={classes.controls}>
        {Object.keys(meta.searchOn).length > 0 && (
          <SearchBox
            label={t('Search {records}', { records: inSentence(meta.nouns.many) })}
            value={state.search}
            onChange={browse.setSearch}
          />
        )}
        {meta.filters.length > 0 && (
          <FieldMenu
            browse={browse}
            {...filterEntries(browse)}
            isTicked={hasChip}
            onPick={(filter) => setHeld({ filter, open: true })}
            top={
              !state.where && (
                <>
                  <Menu.Item
                    leftSection={<IconLogicOr size={16} aria-hidden />}
                    onClick={() => browse.adjust(() => ({ where: { logic: 'OR', of: [] } }))}
                  >
                    {t('And / or conditions')}
                  </Menu.Item>
                  <Menu.Divider />
                </>
              )
            }
          >
            <ToolButton icon={IconFilterPlus}>{t('Add filter')}</ToolButton>
          </FieldMenu>
        )}
        {meta.groupings.length > 0 && state.chart === null && <GroupMenu browse={browse} />}
        <GridOptions browse={browse} />
      </div>
      {chips.length > 0 && (
        <div className={classes.controls} role="group" aria-label={t('Filters')}>
          {chips.map((filter) => (
            <FilterScope
              key={filter.name}
              value={{
                address,
                query: describeMatches({ ...state, filters: without(filter) }, withoutTrashRule(browse, filter)),
              }}
            >
              <FilterChip
                filter={filter}
                setting={state.filters.get(filter.name) ?? {}}
                opened={held?.open === true && held.filter.name === filter.name}
                onOpenedChange={(open) => setHeld((now) => (open ? { filter, open } : now && { ...now, open }))}
                onChange={(setting) => {
                  setHeld({ filter, open: true, awaited: toFilter(filter, setting) !== undefined });
                  browse.setFilter(filter, setting);
                }}
                onRemove={() => {
                  setHeld(undefined);
                  browse.setFilter(filter, {});
                }}
              />
            </FilterScope>
          ))}
          {browse.filtered && (
            <Button variant="subtle" color="gray" size="compact-sm" onClick={browse.clearFilters}>
              {t('Clear all')}
            </Button>
          )}
        </div>
      )}
      {state.where && <ConditionBuilder browse={browse} where={state.where} />}
    </div>
  );
}

/** A filter on the state reaches into the trash, so its counts must too. */
function withoutTrashRule({ meta, state }: Browse, { path }: FilterMeta) {
  return path === meta.grid?.trash?.path && !state.trash ? { ...meta, grid: undefined } : meta;
}

function GroupMenu({ browse }: { browse: Browse }) {
  const { meta, state, setGroupBy, update, rows } = browse;
  const current = state.groupBy.map((path) => groupColumn(meta, path).label).join(', ');
  const isTicked = (name: string) => state.groupBy.includes(name);
  const foldAll = (all: boolean) => () => update(() => ({ foldAll: all, folded: [] }));
  const top = current && (
    <>
      <Menu.Item onClick={() => setGroupBy([])}>{t('No grouping')}</Menu.Item>
      <Menu.Item disabled={rows[0]?.$id === null} onClick={foldAll(true)}>
        {t('Collapse all')}
      </Menu.Item>
      <Menu.Item onClick={foldAll(false)}>{t('Expand all')}</Menu.Item>
      <Menu.Divider />
      <Menu.Label>{t('Then by')}</Menu.Label>
    </>
  );
  return (
    <FieldMenu
      browse={browse}
      {...groupingEntries(browse)}
      isTicked={isTicked}
      isDisabled={(name) => state.groupBy.length >= MOST_GROUPINGS && !isTicked(name)}
      onPick={({ name }) => setGroupBy(toggled(state.groupBy, name))}
      top={top}
    >
      <ToolButton icon={IconStack2}>{current ? t('Group by: {names}', { names: current }) : t('Group by')}</ToolButton>
    </FieldMenu>
  );
}
