import { Button, Code, Group, Modal, Text } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { t } from '../app/translate.ts';

interface SecretDialogProps {
  title: string;
  message: string;
  secret: string;
  onClose: () => void;
}

/** Shows what the server will never show again, so only its own button closes it. */
export function SecretDialog({ title, message, secret, onClose }: SecretDialogProps) {
  const { copy, copied, error } = useClipboard();
  return (
    <Modal opened onClose={onClose} title={title} closeOnClickOutside={false} closeOnEscape={false}>
      <Text size="sm" mb="sm">
        {message} {t('You will not see this again.')}
      </Text>
      <Code block style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere', userSelect: 'all' }}>
        <code>{secret}</code>
      </Code>
      <Group justify="flex-end" gap="xs" mt="lg">
        <Button variant="default" disabled={error !== null} onClick={() => copy(secret)}>
          {copied ? t('Copied') : t('Copy')}
        </Button>
        <Button onClick={onClose}>{t('Done')}</Button>
      </Group>
    </Modal>
  );
}
