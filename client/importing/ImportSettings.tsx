import { MultiSelect, NativeSelect, SimpleGrid, Table, Text } from '@mantine/core';
import type { ImportReply } from '../../shared/imports.ts';
import type { Import } from './useImport.ts';
import { plural, t } from '../app/translate.ts';

const encodings = Object.entries({
  '': t('Detect'),
  'windows-1252': t('Western (Windows)'),
  macintosh: t('Western (Mac)'),
  'windows-1250': t('Central European'),
  'windows-1251': t('Cyrillic'),
  'windows-1253': t('Greek'),
  'windows-1254': t('Turkish'),
  'windows-1255': t('Hebrew'),
  'windows-1256': t('Arabic'),
  gb18030: t('Chinese, simplified'),
  big5: t('Chinese, traditional'),
  shift_jis: t('Japanese'),
  'euc-kr': t('Korean'),
}).map(([value, label]) => ({ value, label }));

const optionsOf = (fields: ImportReply['fields']) => fields.map(({ name, label }) => ({ value: name, label }));

export function ColumnMapping({ job, preview }: { job: Import; preview: ImportReply }) {
  return (
    <Table layout="fixed" horizontalSpacing={0} verticalSpacing={6} aria-label={t('Columns')}>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>{plural(preview.rows, 'In the file (1 row)', 'In the file ({count} rows)')}</Table.Th>
          <Table.Th>{t('Goes into')}</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {preview.columns.map(({ heading, field, samples }, index) => (
          <Table.Tr key={index}>
            <Table.Td pe="sm">
              <Text size="sm" fw={500} truncate>
                {heading || t('No heading')}
              </Text>
              <Text size="xs" c="dimmed" truncate>
                {samples.filter(Boolean).join(' · ')}
              </Text>
            </Table.Td>
            <Table.Td>
              <NativeSelect
                aria-label={t('Field for {heading}', { heading })}
                data={[{ value: '', label: t('Leave out') }, ...optionsOf(preview.fields)]}
                value={field ?? ''}
                disabled={job.running === 'import'}
                onChange={({ currentTarget }) => job.mapColumn(heading, currentTarget.value || null)}
              />
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

export function FileOptions({ job: { preview, options, change, running } }: { job: Import }) {
  const mapped = preview?.fields.filter(({ name }) => preview.columns.some(({ field }) => field === name)) ?? [];
  const sheets = preview?.sheets ?? [];
  const disabled = running === 'import';
  return (
    <SimpleGrid cols={{ base: 1, xs: 2 }}>
      {preview && (
        <MultiSelect
          label={t('Update records that have the same')}
          placeholder={preview.match.length === 0 ? t('Nothing: add every row') : undefined}
          data={optionsOf(mapped)}
          value={preview.match}
          disabled={disabled}
          onChange={(match) => change({ match })}
        />
      )}
      {sheets.length === 0 && (
        <NativeSelect
          label={t('Encoding')}
          data={encodings}
          value={options.encoding ?? ''}
          disabled={disabled}
          onChange={({ currentTarget }) => change({ encoding: currentTarget.value, mapping: {}, match: undefined })}
        />
      )}
      {sheets.length > 1 && (
        <NativeSelect
          label={t('Sheet')}
          data={[{ value: '', label: t('The one that fits best') }, ...sheets]}
          value={options.sheet ?? ''}
          disabled={disabled}
          onChange={({ currentTarget }) => change({ sheet: currentTarget.value, mapping: {}, match: undefined })}
        />
      )}
    </SimpleGrid>
  );
}
