import { ActionIcon, Button, Checkbox, Group, SegmentedControl, Stack } from '@mantine/core';
import { IconArrowDown, IconArrowUp, IconPin, IconPinnedFilled, IconPlus, type Icon } from '@tabler/icons-react';
import { useState } from 'react';
import { densities, type ColumnMeta } from '../../shared/metadata.ts';
import { t } from '../app/translate.ts';
import classes from './browse.module.css';
import { defaultState } from './browseState.ts';
import { moveColumn, togglePinned, toggleShown } from './columnChanges.ts';
import { FieldMenu } from './FieldMenu.tsx';
import type { Browse } from './useBrowse.ts';

const densityLabels = { compact: t('Compact'), normal: t('Normal'), roomy: t('Roomy') };

export function ColumnChooser({ browse }: { browse: Browse }) {
  const { meta, own, state, columns, adjust } = browse;
  // A related column that is unticked keeps its line until this closes, so that it can be ticked again.
  const [seen, setSeen] = useState(columns);
  if (columns.some(({ name }) => !seen.some((each) => each.name === name))) setSeen([...seen, ...columns]);
  const all = [...new Map([...columns, ...meta.columns, ...seen].map((column) => [column.name, column])).values()];
  const ownNames = new Set(
    [...own.columns, ...(own.grid?.fields.map(({ column }) => column) ?? []), ...seen].map(({ name }) => name),
  );
  const { columns: usual, pinned, widths, totals, density } = defaultState(own);

  function line(column: ColumnMeta) {
    const { name, label } = column;
    const index = columns.findIndex((each) => each.name === name);
    const isPinned = state.pinned.includes(name);
    const action = (Glyph: Icon, text: string, onClick: (() => void) | undefined) => (
      // Not `disabled`, which would drop the focus when a column reaches the end.
      <ActionIcon
        variant="subtle"
        color="gray"
        aria-label={text}
        title={text}
        aria-disabled={!onClick}
        data-disabled={!onClick || undefined}
        bg="transparent"
        onClick={onClick}
      >
        <Glyph size={15} aria-hidden />
      </ActionIcon>
    );
    const moveTo = (place: ColumnMeta | undefined) => place && (() => adjust(moveColumn(name, place.name)));
    return (
      <Group key={name} gap={0} wrap="nowrap" mih={30}>
        <Checkbox
          size="xs"
          radius="sm"
          flex={1}
          label={label}
          classNames={{ label: classes.columnLabel }}
          checked={index >= 0}
          disabled={index >= 0 && columns.length === 1}
          onChange={() => adjust(toggleShown(name))}
        />
        {index >= 0 && (
          <>
            {action(IconArrowUp, t('Move {name} earlier', { name: label }), moveTo(columns[index - 1]))}
            {action(IconArrowDown, t('Move {name} later', { name: label }), moveTo(columns[index + 1]))}
            {action(
              isPinned ? IconPinnedFilled : IconPin,
              isPinned ? t('Unpin {name}', { name: label }) : t('Pin {name}', { name: label }),
              () => adjust(togglePinned(name)),
            )}
          </>
        )}
      </Group>
    );
  }

  return (
    <Stack gap="xs">
      <SegmentedControl
        aria-label={t('Density')}
        size="xs"
        data={densities.map((value) => ({ value, label: densityLabels[value] }))}
        value={state.density}
        onChange={(value) => adjust(() => ({ density: value }))}
      />
      <div className={classes.columnList}>{all.filter(({ name }) => ownNames.has(name)).map(line)}</div>
      <Group justify="space-between" gap="xs">
        {own.grid?.fields.some(({ leadsTo, rollsUp }) => leadsTo ?? rollsUp) && (
          <FieldMenu
            browse={browse}
            withinPortal={false}
            offered={[]}
            entryOf={({ column }) => (own.grid?.fields.some((field) => field.column === column) ? undefined : column)}
            isTicked={(name) => state.columns.includes(name)}
            onPick={({ name }) => adjust(toggleShown(name))}
          >
            <Button variant="subtle" size="compact-sm" leftSection={<IconPlus size={14} aria-hidden />}>
              {t('Related column')}
            </Button>
          </FieldMenu>
        )}
        <Button
          variant="subtle"
          color="gray"
          size="compact-sm"
          onClick={() => adjust(() => ({ columns: usual, pinned, widths, totals, density }))}
        >
          {t('Reset columns')}
        </Button>
      </Group>
    </Stack>
  );
}
