import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import { useReturnFocus } from './useReturnFocus.ts';
import { t } from '../app/translate.ts';

export interface Question {
  title: string;
  /** One paragraph each. */
  message: string[];
  confirmLabel: string;
  cancelLabel?: string;
  danger?: boolean;
  onConfirm: () => void;
  onCancel: () => void;
}

export function Paragraphs({ texts }: { texts: string[] }) {
  return (
    <Stack gap="xs">
      {texts.map((text) => (
        <Text key={text} size="sm">
          {text}
        </Text>
      ))}
    </Stack>
  );
}

export function ConfirmDialog({ question }: { question: Question | undefined }) {
  return question && <OpenDialog question={question} />;
}

function OpenDialog({ question }: { question: Question }) {
  useReturnFocus();
  const { title, message, confirmLabel, cancelLabel = t('Cancel'), danger, onConfirm, onCancel } = question;
  return (
    <Modal opened onClose={onCancel} title={title}>
      <Paragraphs texts={message} />
      <Group justify="flex-end" gap="xs" mt="lg">
        <Button variant="default" onClick={onCancel} data-autofocus>
          {cancelLabel}
        </Button>
        <Button color={danger ? 'red.9' : undefined} onClick={onConfirm}>
          {confirmLabel}
        </Button>
      </Group>
    </Modal>
  );
}
