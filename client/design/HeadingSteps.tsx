import { Menu } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ViewAddress } from '../../shared/metadata.ts';
import { tableDesignQuery } from '../api/design.ts';
import { t } from '../app/translate.ts';
import { openField } from './place.ts';
import { useQuickSave } from './saving.tsx';

/** The common steps of design, in the menu of a column's heading. */
export function HeadingSteps({ address, path }: { address: ViewAddress; path: string }) {
  const table = useQuery(tableDesignQuery(address)).data;
  const save = useQuickSave(table?.revision ?? 0);
  const field = table?.fields.find(({ paths }) => paths.includes(path));
  if (!field) return null;
  const column = field.name;
  return (
    <>
      <Menu.Label>{t('For everybody')}</Menu.Label>
      <Menu.Item onClick={() => openField(address, column, 'label')}>{t('Rename…')}</Menu.Item>
      {field.types.length > 0 && (
        <Menu.Item onClick={() => openField(address, column, 'type')}>{t('Change the widget…')}</Menu.Item>
      )}
      {field.link?.source !== 'key' && (
        <Menu.Item onClick={() => openField(address, column, 'link')}>{t('Link to a table…')}</Menu.Item>
      )}
      <Menu.Item onClick={() => save.mutate({ kind: 'field', ...address, column, settings: { hidden: true } })}>
        {t('Hide on every screen')}
      </Menu.Item>
      <Menu.Divider />
    </>
  );
}
