import { Button, CloseButton, NativeSelect } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import { useState } from 'react';
import { t } from '../app/translate.ts';
import classes from './browse.module.css';
import { changedAt, isGroup, logics, MOST_NESTING, type ConditionGroup } from './conditions.ts';
import { describeMatches } from './descriptions.ts';
import { FieldMenu, filterEntries } from './FieldMenu.tsx';
import { FilterChip } from './FilterChip.tsx';
import { FilterScope } from './filters/scope.ts';
import type { Browse } from './useBrowse.ts';

const logicLabels = { AND: t('All of'), OR: t('Any of'), NOT: t('None of') };

const addProps = { variant: 'subtle', size: 'compact-sm', leftSection: <IconPlus size={14} aria-hidden /> };

/** Filters joined by and, or and not, to any depth that a reader can follow. */
export function ConditionBuilder({ browse, where }: { browse: Browse; where: ConditionGroup }) {
  const { address, meta, state } = browse;
  const [openPlace, setOpenPlace] = useState<string>();
  const change = (place: number[], how: Parameters<typeof changedAt>[2]) =>
    browse.update((current) => ({ where: (current.where && changedAt(current.where, place, how)) ?? null }));

  function drawGroup(group: ConditionGroup, place: number[]) {
    const add = (member: ConditionGroup['of'][number]) =>
      change(place, (now) => (isGroup(now) ? { ...now, of: [...now.of, member] } : now));
    const name =
      place.length === 0 ? t('Conditions') : t('Group {number}', { number: place.map((index) => index + 1).join('.') });
    return (
      <div key={place.join()} className={classes.conditions} role="group" aria-label={name}>
        <div className={classes.controls}>
          <NativeSelect
            size="xs"
            aria-label={t('Match')}
            data={logics.map((value) => ({ value, label: logicLabels[value] }))}
            value={group.logic}
            onChange={({ target }) =>
              change(place, (now) => ({ ...now, logic: logics[target.selectedIndex] ?? 'AND' }))
            }
          />
          {group.of.map((member, index) => {
            const own = [...place, index];
            const filter = isGroup(member) ? undefined : meta.filters.find((each) => each.name === member.filter);
            return (
              filter &&
              !isGroup(member) && (
                <FilterChip
                  key={index}
                  filter={filter}
                  setting={member.setting}
                  opened={openPlace === own.join()}
                  onOpenedChange={(opened) => setOpenPlace(opened ? own.join() : undefined)}
                  onChange={(setting) => change(own, () => ({ filter: filter.name, setting }))}
                  onRemove={() => change(own, () => undefined)}
                />
              )
            );
          })}
          <FieldMenu
            browse={browse}
            {...filterEntries(browse)}
            onPick={(filter) => {
              setOpenPlace([...place, group.of.length].join());
              add({ filter: filter.name, setting: {} });
            }}
          >
            <Button {...addProps} autoFocus={group.of.length === 0}>
              {t('Condition')}
            </Button>
          </FieldMenu>
          {place.length < MOST_NESTING && (
            <Button {...addProps} onClick={() => add({ logic: group.logic === 'AND' ? 'OR' : 'AND', of: [] })}>
              {t('Group')}
            </Button>
          )}
          <CloseButton
            ms="auto"
            aria-label={t('Remove {name}', { name })}
            onClick={() => change(place, () => undefined)}
          />
        </div>
        {group.of.map((member, index) => isGroup(member) && drawGroup(member, [...place, index]))}
      </div>
    );
  }

  return (
    <FilterScope value={{ address, query: describeMatches({ ...state, where: null }, meta) }}>
      {drawGroup(where, [])}
    </FilterScope>
  );
}
