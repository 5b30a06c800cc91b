import { Button, Code, Popover, Stack, Text } from '@mantine/core';
import { IconTool } from '@tabler/icons-react';
import type { Diagnostic } from '../../shared/diagnostics.ts';
import { plural, t } from '../app/translate.ts';

export function DiagnosticList({ diagnostics }: { diagnostics: Diagnostic[] }) {
  return (
    <Stack gap="sm" style={{ overflowWrap: 'anywhere' }}>
      {diagnostics.map(({ severity, message, file, line, column }, index) => (
        <div key={index}>
          <Text size="sm">
            <b>{severity === 'error' ? t('Error') : t('Warning')}:</b> {message}
          </Text>
          {file && <Code>{[file, line, column].filter(Boolean).join(':')}</Code>}
        </div>
      ))}
    </Stack>
  );
}

/** Faults in a view's configuration, which the server sends only to those who can mend them. */
export function Diagnostics({ diagnostics }: { diagnostics: Diagnostic[] }) {
  if (diagnostics.length === 0) return null;
  return (
    <Popover width="min(480px, 92vw)" position="bottom-start">
      <Popover.Target>
        <Button variant="default" size="compact-xs" flex="none" leftSection={<IconTool size={13} aria-hidden />}>
          {plural(diagnostics.length, '1 configuration note', '{count} configuration notes')}
        </Button>
      </Popover.Target>
      <Popover.Dropdown mah="60vh" style={{ overflowY: 'auto' }}>
        <DiagnosticList diagnostics={diagnostics} />
      </Popover.Dropdown>
    </Popover>
  );
}
