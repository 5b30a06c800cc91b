import { Button, Group, Modal, NativeSelect, Radio, Stack, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useLocation } from 'react-router';
import { tileTypes, type Tile } from '../../shared/dashboards.ts';
import type { SiteDesign } from '../../shared/design.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { savedViewsQuery } from '../api/grid.ts';
import { viewPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import { withoutPlace } from '../browse/lastGrid.ts';
import { useReturnFocus } from '../ui/useReturnFocus.ts';
import { TableSelect, tablesOf } from './TableSelect.tsx';

const typeLabels = { figure: t('Figure'), chart: t('Chart'), list: t('List') };

interface TileDialogProps {
  site: SiteDesign;
  grid: ViewAddress | undefined;
  tile: Tile | undefined;
  onChange: (tile: Tile) => void;
  onClose: () => void;
}

/** A tile takes a copy of the view, so that it stays as it is when the view's owner changes or deletes theirs. */
export function TileDialog({ site, grid, tile, onChange, onClose }: TileDialogProps) {
  useReturnFocus();
  const { search } = useLocation();
  const [address, setAddress] = useState(tile ? { component: tile.component, view: tile.view } : grid);
  const [chosen, setChosen] = useState({ source: '', type: tile?.type ?? 'figure', title: tile?.title ?? '' });
  const saved =
    useQuery({ ...savedViewsQuery(address ?? { component: '', view: '' }), enabled: address !== undefined }).data
      ?.views ?? [];
  const isOf = (other: ViewAddress | undefined): boolean =>
    Boolean(other && address && viewPath(other) === viewPath(address));
  const table = tablesOf(site).find((each) => isOf(each.address))?.title ?? '';
  const sources = [
    ...(tile && isOf(tile) ? [{ value: 'own', label: t('As before'), title: table, state: tile.state }] : []),
    { value: 'all', label: t('All records'), title: table, state: '' },
    ...(isOf(grid)
      ? [{ value: 'grid', label: t('The grid as it is now'), title: table, state: withoutPlace(search) }]
      : []),
    ...saved.map(({ id, name, state }) => ({ value: id, label: name, title: name, state })),
  ];
  const source = sources.find(({ value }) => value === chosen.source) ?? sources[0];
  const hasChart = new URLSearchParams(source?.state).has('chart');
  const type = chosen.type === 'chart' && !hasChart ? 'list' : chosen.type;
  const hints = {
    figure: t('How many records there are, or the first total of the view.'),
    chart: t('Needs a view that shows a chart.'),
    list: t('The first few records.'),
  };

  function finish() {
    if (!address || !source) return;
    const width = tile?.width ?? (type === 'figure' ? 'quarter' : 'half');
    onChange({ type, title: chosen.title.trim() || source.title, ...address, state: source.state, width });
    onClose();
  }

  return (
    <Modal opened onClose={onClose} title={tile ? t('Edit {name}', { name: tile.title }) : t('Add a tile')}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          finish();
        }}
      >
        <Stack>
          <TableSelect site={site} label={t('Table')} blank="" value={address} onChange={setAddress} />
          <NativeSelect
            label={t('Saved view')}
            disabled={!address}
            data={sources.map(({ value, label }) => ({ value, label }))}
            value={source?.value}
            onChange={({ target }) => setChosen({ ...chosen, source: target.value })}
          />
          <Radio.Group
            label={t('Shown as')}
            value={type}
            onChange={(value) => setChosen({ ...chosen, type: tileTypes.find((each) => each === value) ?? type })}
          >
            <Stack gap="xs" mt={4}>
              {tileTypes.map((value) => (
                <Radio
                  key={value}
                  value={value}
                  label={typeLabels[value]}
                  description={hints[value]}
                  disabled={value === 'chart' && !hasChart}
                />
              ))}
            </Stack>
          </Radio.Group>
          <TextInput
            label={t('Title')}
            placeholder={source?.title}
            value={chosen.title}
            onChange={({ target }) => setChosen({ ...chosen, title: target.value })}
          />
          <Group justify="flex-end" gap="xs">
            <Button variant="default" onClick={onClose}>
              {t('Cancel')}
            </Button>
            <Button type="submit" disabled={!address}>
              {t('Apply')}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}
