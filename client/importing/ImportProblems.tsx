import { Alert, Button, Group, ScrollArea, Table, Text } from '@mantine/core';
import type { ImportOptions, ImportProblem } from '../../shared/imports.ts';
import type { Import } from './useImport.ts';
import { received, t } from '../app/translate.ts';

const questions: Record<string, { text: string; answers: Record<string, ImportOptions> }> = {
  dateOrder: {
    text: t("Which comes first in this file's dates?"),
    answers: { [t('The day')]: { dateOrder: 'dmy' }, [t('The month')]: { dateOrder: 'mdy' } },
  },
  decimal: {
    text: t('Which mark comes before the decimals in this file?'),
    answers: { [t('A point: 1,234.5')]: { decimal: 'point' }, [t('A comma: 1.234,5')]: { decimal: 'comma' } },
  },
};

/** Asks what would settle some of the problems; with nothing left to ask, lists them. */
export function ImportProblems({ job, problems }: { job: Import; problems: ImportProblem[] }) {
  const unclear = problems.find(({ option }) => option !== undefined);
  const question = questions[unclear?.option ?? ''];
  if (question) {
    return (
      <Alert title={question.text}>
        <Text size="sm">
          {t('Row {number}: {message}', { number: String(unclear?.row), message: received(unclear?.message ?? '') })}
        </Text>
        <Group gap="xs" mt="sm">
          {Object.entries(question.answers).map(([label, answer]) => (
            <Button key={label} variant="default" onClick={() => job.check(answer)}>
              {label}
            </Button>
          ))}
        </Group>
      </Alert>
    );
  }
  return (
    <Alert color="red" title={t('Nothing was imported. Mend these rows, and choose the file again.')}>
      <ScrollArea.Autosize mah="25dvh" viewportProps={{ tabIndex: 0 }}>
        <Table aria-label={t('Problems')} fz="sm" verticalSpacing={4} withRowBorders={false}>
          <Table.Thead>
            <Table.Tr>
              <Table.Th ps={0}>{t('Row')}</Table.Th>
              <Table.Th>{t('Column')}</Table.Th>
              <Table.Th>{t('Problem')}</Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {problems.map(({ row, column, message }, index) => (
              <Table.Tr key={index}>
                <Table.Td ps={0}>{row}</Table.Td>
                <Table.Td>{column}</Table.Td>
                <Table.Td>{received(message)}</Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </ScrollArea.Autosize>
    </Alert>
  );
}
