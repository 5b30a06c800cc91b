import { Button, Group, Menu, SegmentedControl } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import { exportUrl } from '../api/calls.ts';
import { ImportButton } from '../importing/ImportButton.tsx';
import classes from './browse.module.css';
import { describeExport } from './descriptions.ts';
import type { Browse } from './useBrowse.ts';

export function GridOptions({ browse: { address, meta, state, tree, treeOffered, setTree } }: { browse: Browse }) {
  return (
    <Group gap={8} ms="auto">
      {meta.tree && (
        <SegmentedControl
          aria-label="Show as"
          data={['Tree', 'List']}
          value={tree ? 'Tree' : 'List'}
          disabled={!treeOffered}
          onChange={(shape) => setTree(shape === 'Tree')}
        />
      )}
      {meta.importBytes !== undefined && <ImportButton view={{ address, meta }} className={classes.iconOnPhone} />}
      {meta.formats.length > 0 && (
        <Menu position="bottom-end">
          <Menu.Target>
            <Button
              variant="default"
              px="sm"
              aria-label="Export"
              className={classes.iconOnPhone}
              leftSection={<IconDownload size={16} stroke={1.7} aria-hidden />}
            >
              Export
            </Button>
          </Menu.Target>
          <Menu.Dropdown>
            <Menu.Label>Every match, on all pages</Menu.Label>
            {meta.formats.map((format) => (
              <Menu.Item
                key={format}
                component="a"
                download
                href={exportUrl(address, format, describeExport(state, meta))}
              >
                {format.toUpperCase()}
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      )}
    </Group>
  );
}
