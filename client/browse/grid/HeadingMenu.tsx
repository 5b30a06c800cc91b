import { Menu } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import type { Direction } from '../../../shared/description.ts';
import type { ColumnMeta } from '../../../shared/metadata.ts';
import { useDesigning } from '../../app/designMode.ts';
import { t } from '../../app/translate.ts';
import { onDemand } from '../../ui/onDemand.tsx';
import { moveColumn, togglePinned, toggleShown } from '../columnChanges.ts';
import { figureLabels, figuresFor } from '../figures.ts';
import type { Browse } from '../useBrowse.ts';

const HeadingSteps = onDemand(async () => (await import('../../design/HeadingSteps.tsx')).HeadingSteps);

const WIDTH_STEP = 40;

export function HeadingMenu({
  browse,
  column,
  widen,
}: {
  browse: Browse;
  column: ColumnMeta;
  widen: (pixels: number) => void;
}) {
  const { state, columns, adjust, setSort } = browse;
  const path = column.name;
  const isDesigning = useDesigning();
  const others = state.sort.filter((term) => term.path !== path);
  const sortItem = (label: string, direction: Direction, before: typeof others) => (
    <Menu.Item onClick={() => setSort([...before, { path, direction }])}>{label}</Menu.Item>
  );
  const moveItem = (label: string, by: number) => {
    const place = columns[columns.indexOf(column) + by];
    return (
      <Menu.Item disabled={!place} onClick={() => place && adjust(moveColumn(path, place.name))}>
        {label}
      </Menu.Item>
    );
  };
  const total = state.totals.find((figure) => figure.path === path)?.name;
  const otherTotals = state.totals.filter((figure) => figure.path !== path);
  return (
    <>
      {isDesigning && <HeadingSteps address={browse.address} path={path} />}
      {column.sortable && (
        <>
          {sortItem(t('Sort ascending'), 'ASC', [])}
          {sortItem(t('Sort descending'), 'DESC', [])}
          {others.length > 0 && sortItem(t('Then sort ascending'), 'ASC', others)}
          {others.length > 0 && sortItem(t('Then sort descending'), 'DESC', others)}
          <Menu.Divider />
          <Menu.Label>{t('Total')}</Menu.Label>
          {figuresFor(column).map((name) => (
            <Menu.Item
              key={name}
              rightSection={name === total && <IconCheck size={14} aria-hidden />}
              onClick={() =>
                adjust(() => ({ totals: name === total ? otherTotals : [...otherTotals, { path, name }] }))
              }
            >
              {figureLabels[name]}
            </Menu.Item>
          ))}
          <Menu.Divider />
        </>
      )}
      <Menu.Item onClick={() => adjust(togglePinned(path))}>
        {state.pinned.includes(path) ? t('Unpin') : t('Pin')}
      </Menu.Item>
      {moveItem(t('Move earlier'), -1)}
      {moveItem(t('Move later'), 1)}
      <Menu.Item closeMenuOnClick={false} onClick={() => widen(WIDTH_STEP)}>
        {t('Wider')}
      </Menu.Item>
      <Menu.Item closeMenuOnClick={false} onClick={() => widen(-WIDTH_STEP)}>
        {t('Narrower')}
      </Menu.Item>
      <Menu.Item disabled={columns.length === 1} onClick={() => adjust(toggleShown(path))}>
        {t('Hide')}
      </Menu.Item>
    </>
  );
}
