import { MultiSelect, NativeSelect, SimpleGrid, Table, Text } from '@mantine/core';
import type { ImportReply } from '../../shared/imports.ts';
import type { Import } from './useImport.ts';

const encodings = Object.entries({
  '': 'Detect',
  'windows-1252': 'Western (Windows)',
  macintosh: 'Western (Mac)',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  gb18030: 'Chinese, simplified',
  big5: 'Chinese, traditional',
  shift_jis: 'Japanese',
  'euc-kr': 'Korean',
}).map(([value, label]) => ({ value, label }));

const optionsOf = (fields: ImportReply['fields']) => fields.map(({ name, label }) => ({ value: name, label }));

export function ColumnMapping({ job, preview }: { job: Import; preview: ImportReply }) {
  return (
    <Table layout="fixed" horizontalSpacing={0} verticalSpacing={6} aria-label="Columns">
      <Table.Thead>
        <Table.Tr>
          <Table.Th>
            In the file ({preview.rows.toLocaleString()} {preview.rows === 1 ? 'row' : 'rows'})
          </Table.Th>
          <Table.Th>Goes into</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {preview.columns.map(({ heading, field, samples }, index) => (
          <Table.Tr key={index}>
            <Table.Td pe="sm">
              <Text size="sm" fw={500} truncate>
                {heading || 'No heading'}
              </Text>
              <Text size="xs" c="dimmed" truncate>
                {samples.filter(Boolean).join(' · ')}
              </Text>
            </Table.Td>
            <Table.Td>
              <NativeSelect
                aria-label={`Field for ${heading}`}
                data={[{ value: '', label: 'Leave out' }, ...optionsOf(preview.fields)]}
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
          label="Update records that have the same"
          placeholder={preview.match.length === 0 ? 'Nothing: add every row' : undefined}
          data={optionsOf(mapped)}
          value={preview.match}
          disabled={disabled}
          onChange={(match) => change({ match })}
        />
      )}
      {sheets.length === 0 && (
        <NativeSelect
          label="Encoding"
          data={encodings}
          value={options.encoding ?? ''}
          disabled={disabled}
          onChange={({ currentTarget }) => change({ encoding: currentTarget.value, mapping: {}, match: undefined })}
        />
      )}
      {sheets.length > 1 && (
        <NativeSelect
          label="Sheet"
          data={[{ value: '', label: 'The one that fits best' }, ...sheets]}
          value={options.sheet ?? ''}
          disabled={disabled}
          onChange={({ currentTarget }) => change({ sheet: currentTarget.value, mapping: {}, match: undefined })}
        />
      )}
    </SimpleGrid>
  );
}
