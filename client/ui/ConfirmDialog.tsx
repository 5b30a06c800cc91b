import { Button, Group, Modal, Text } from '@mantine/core';

export interface Question {
  title: string;
  message: string;
  confirmLabel: string;
  cancelLabel?: string;
  danger?: boolean;
  onConfirm: () => void;
  onCancel: () => void;
}

export function ConfirmDialog({ question }: { question: Question | undefined }) {
  if (!question) return null;
  const { title, message, confirmLabel, cancelLabel = 'Cancel', danger, onConfirm, onCancel } = question;
  return (
    <Modal opened onClose={onCancel} title={title}>
      <Text size="sm">{message}</Text>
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
