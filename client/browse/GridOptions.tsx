import { Group, Menu, Popover, SegmentedControl } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconArrowsUpDown, IconChartBar, IconColumns3, IconDownload, IconTrash, IconUpload } from '@tabler/icons-react';
import { exportUrl } from '../api/calls.ts';
import { useCommands } from '../palette/commands.ts';
import { t } from '../app/translate.ts';
import { onDemand } from '../ui/onDemand.tsx';
import { describeExport } from './descriptions.ts';
import { SavedViewsMenu } from './SavedViewsMenu.tsx';
import { ToolButton } from './ToolButton.tsx';
import type { Browse } from './useBrowse.ts';

const ImportDialog = onDemand(async () => (await import('../importing/ImportDialog.tsx')).ImportDialog);
const ColumnChooser = onDemand(async () => (await import('./ColumnChooser.tsx')).ColumnChooser);

const pressed = (isOn: boolean) => ({ 'aria-pressed': isOn, variant: isOn ? 'light' : 'default' });

export function GridOptions({ browse }: { browse: Browse }) {
  const { address, meta, own, state, tree, treeOffered, moves, update } = browse;
  const [importing, importDialog] = useDisclosure();
  const { orderedBy, trash } = meta.grid ?? {};
  const isChart = state.chart !== null;
  const chartBy = state.groupBy[0] ?? meta.groupings[0]?.name;
  const toggleChart = () => update(() => ({ chart: isChart ? null : chartBy, unit: null, measure: null }));
  const toggleTrash = () => update(() => ({ trash: !state.trash }));
  const exportLink = (format: string) => exportUrl(address, format, describeExport(state, meta));
  useCommands(() => [
    ...(chartBy === undefined ? [] : [{ label: isChart ? t('Show the rows') : t('Show a chart'), run: toggleChart }]),
    ...(trash ? [{ label: state.trash ? t('Leave the trash') : t('Show the trash'), run: toggleTrash }] : []),
    ...(meta.importBytes === undefined ? [] : [{ label: t('Import'), run: importDialog.open }]),
    ...meta.formats.map((format) => ({
      label: `${t('Export')}: ${format.toUpperCase()}`,
      run: () => Object.assign(document.createElement('a'), { href: exportLink(format), download: '' }).click(),
    })),
  ]);

  return (
    <Group gap={8} ms="auto">
      {meta.tree && !isChart && (
        <SegmentedControl
          aria-label={t('Show as')}
          data={[
            { value: 'tree', label: t('Tree') },
            { value: 'list', label: t('List') },
          ]}
          value={tree ? 'tree' : 'list'}
          disabled={!treeOffered}
          onChange={(shape) => browse.setTree(shape === 'tree')}
        />
      )}
      {orderedBy !== undefined && !moves && !isChart && (
        <ToolButton
          icon={IconArrowsUpDown}
          minor
          onClick={() => update(() => ({ sort: [{ path: orderedBy, direction: 'ASC' }], groupBy: [] }))}
        >
          {t('Reorder')}
        </ToolButton>
      )}
      <SavedViewsMenu browse={browse} />
      {chartBy !== undefined && (
        <ToolButton icon={IconChartBar} minor {...pressed(isChart)} onClick={toggleChart}>
          {t('Chart')}
        </ToolButton>
      )}
      {!isChart && !meta.hides?.includes('headings') && <ColumnsButton browse={browse} />}
      {trash && (
        <ToolButton icon={IconTrash} minor {...pressed(state.trash)} onClick={toggleTrash}>
          {t('Show the trash')}
        </ToolButton>
      )}
      {meta.importBytes !== undefined && (
        <ToolButton icon={IconUpload} minor onClick={importDialog.open}>
          {t('Import')}
        </ToolButton>
      )}
      {importing && <ImportDialog view={{ address, meta: own }} onClose={importDialog.close} />}
      {meta.formats.length > 0 && (
        <Menu position="bottom-end">
          <Menu.Target>
            <ToolButton icon={IconDownload} minor>
              {t('Export')}
            </ToolButton>
          </Menu.Target>
          <Menu.Dropdown>
            <Menu.Label>{t('Every match, on all pages')}</Menu.Label>
            {meta.formats.map((format) => (
              <Menu.Item key={format} component="a" download href={exportLink(format)}>
                {format.toUpperCase()}
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      )}
    </Group>
  );
}

function ColumnsButton({ browse }: { browse: Browse }) {
  return (
    <Popover position="bottom-end" width="min(340px, calc(100vw - 24px))" trapFocus returnFocus>
      <Popover.Target>
        <ToolButton icon={IconColumns3} minor>
          {t('Columns')}
        </ToolButton>
      </Popover.Target>
      <Popover.Dropdown p="sm">
        <ColumnChooser browse={browse} />
      </Popover.Dropdown>
    </Popover>
  );
}
