import { Button, Menu } from '@mantine/core';
import { IconCheck, IconFilterPlus, IconStack2 } from '@tabler/icons-react';
import { useState } from 'react';
import classes from './browse.module.css';
import { toFilter } from './descriptions.ts';
import { FilterChip } from './FilterChip.tsx';
import { filterTypes } from './filters/registry.ts';
import { GridOptions } from './GridOptions.tsx';
import { SearchBox } from './SearchBox.tsx';
import { groupColumn, type Browse } from './useBrowse.ts';

export function FilterBar({ browse }: { browse: Browse }) {
  const { meta, state } = browse;
  // The filter whose control is open has a chip even while it is blank.
  const [openName, setOpenName] = useState<string>();
  const offered = meta.filters.filter(({ type }) => filterTypes.get(type));
  const chips = [...new Set([...state.filters.keys(), openName])]
    .flatMap((name) => offered.filter((filter) => filter.name === name))
    .filter((filter) => filter.name === openName || toFilter(filter, state.filters.get(filter.name)));

  return (
    <div className={classes.filterBar}>
      <div className={classes.controls}>
        {Object.keys(meta.searchOn).length > 0 && (
          <SearchBox
            label={`Search ${meta.nouns.many.toLowerCase()}`}
            value={state.search}
            onChange={browse.setSearch}
          />
        )}
        {offered.length > 0 && (
          // Focus goes on to the control that opens, not back to this button.
          <Menu position="bottom-start" returnFocus={false} transitionProps={{ exitDuration: 0 }}>
            <Menu.Target>
              <Button variant="default" px="sm" leftSection={<IconFilterPlus size={16} stroke={1.7} aria-hidden />}>
                Add filter
              </Button>
            </Menu.Target>
            <Menu.Dropdown className={classes.menu}>
              {offered.map((filter) => (
                <Menu.Item
                  key={filter.name}
                  rightSection={chips.includes(filter) && <IconCheck size={14} aria-hidden />}
                  onClick={() => setOpenName(filter.name)}
                >
                  {filter.label}
                </Menu.Item>
              ))}
            </Menu.Dropdown>
          </Menu>
        )}
        <GroupMenu browse={browse} />
        <GridOptions browse={browse} />
      </div>
      {chips.length > 0 && (
        <div className={classes.controls} role="group" aria-label="Filters">
          {chips.map((filter) => (
            <FilterChip
              key={filter.name}
              filter={filter}
              setting={state.filters.get(filter.name) ?? {}}
              opened={filter.name === openName}
              onOpenedChange={(opened) => setOpenName(opened ? filter.name : undefined)}
              onChange={(setting) => browse.setFilter(filter, setting)}
            />
          ))}
          {browse.filtered && (
            <Button variant="subtle" color="gray" size="compact-sm" onClick={browse.clearFilters}>
              Clear all
            </Button>
          )}
        </div>
      )}
    </div>
  );
}

function GroupMenu({ browse: { meta, state, setGroupBy } }: { browse: Browse }) {
  if (meta.groupings.length === 0) return null;
  const current = state.groupBy.map((path) => groupColumn(meta, path).label).join(', ');
  return (
    <Menu position="bottom-start">
      <Menu.Target>
        <Button variant="default" px="sm" leftSection={<IconStack2 size={16} stroke={1.7} aria-hidden />}>
          {current ? `Group by: ${current}` : 'Group by'}
        </Button>
      </Menu.Target>
      <Menu.Dropdown className={classes.menu}>
        {meta.groupings.map(({ name, label }) => (
          <Menu.Item
            key={name}
            rightSection={state.groupBy.includes(name) && <IconCheck size={14} aria-hidden />}
            onClick={() => setGroupBy([name])}
          >
            {label}
          </Menu.Item>
        ))}
        <Menu.Divider />
        <Menu.Item disabled={!current} onClick={() => setGroupBy([])}>
          No grouping
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
