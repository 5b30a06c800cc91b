import { Alert, Button, FileInput, Group, Modal, Progress, Stack, Text } from '@mantine/core';
import { IconFileSpreadsheet } from '@tabler/icons-react';
import type { View } from '../app/view.ts';
import { useReturnFocus } from '../ui/useReturnFocus.ts';
import { ColumnMapping, FileOptions } from './ImportSettings.tsx';
import { ImportProblems } from './ImportProblems.tsx';
import { describeCounts, useImport, type Import } from './useImport.ts';
import { inSentence, received, t } from '../app/translate.ts';

const MEGABYTE = 1024 * 1024;

export function ImportDialog({ view, onClose }: { view: View; onClose: () => void }) {
  useReturnFocus();
  const job = useImport(view, onClose);
  const { preview, running, isReady } = job;
  const limit = Number(((view.meta.importBytes ?? 0) / MEGABYTE).toFixed(1));
  return (
    <Modal
      opened
      onClose={onClose}
      closeOnClickOutside={false}
      size="xl"
      title={t('Import {records}', { records: inSentence(view.meta.nouns.many) })}
    >
      <Stack>
        <FileInput
          label={t('File')}
          description={t('CSV, XLSX or JSON, up to {limit} MB, with a heading above each column.', { limit })}
          placeholder={t('Choose a file')}
          accept=".csv,.tsv,.txt,.xlsx,.json,.jsonl"
          leftSection={<IconFileSpreadsheet size={16} stroke={1.7} aria-hidden />}
          value={job.file}
          onChange={job.chooseFile}
          disabled={running === 'import'}
        />
        {preview && <ColumnMapping job={job} preview={preview} />}
        {job.file && <FileOptions job={job} />}
        {preview?.notes.map((note) => (
          <Text key={note} size="sm" c="dimmed">
            {received(note)}
          </Text>
        ))}
      </Stack>
      <Stack
        gap="sm"
        pos="sticky"
        bottom={0}
        py="md"
        mb="calc(-1 * var(--mantine-spacing-md))"
        bg="var(--mantine-color-body)"
        style={{ zIndex: 2 }}
      >
        <Status job={job} />
        <Group justify="flex-end" gap="xs">
          <Button variant="default" onClick={onClose}>
            {t('Cancel')}
          </Button>
          <Button
            disabled={!preview || running === 'preview'}
            loading={running === 'check' || running === 'import'}
            onClick={() => (isReady ? job.start() : job.check())}
          >
            {isReady || running === 'import' ? t('Import') : t('Check rows')}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}

function Status({ job }: { job: Import }) {
  const { error, running, progress, outcome, isReady } = job;
  if (error) return <Alert color="red">{error.message}</Alert>;
  if (running === 'check' || running === 'import')
    return <Progress aria-label={t('Progress')} value={progress ? (100 * progress.done) / progress.of : 0} />;
  if (!outcome) return null;
  if (outcome.problems.length > 0) return <ImportProblems job={job} problems={outcome.problems} />;
  return (
    <Alert color="teal" role="status" title={isReady ? t('Ready to import') : t('Nothing to import')}>
      {describeCounts(outcome)}. {isReady && t('Nothing has been saved yet.')}
    </Alert>
  );
}
