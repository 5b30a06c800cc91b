import { Button, FileButton } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { useRef } from 'react';
import type { UploadRules } from '../../shared/metadata.ts';
import { acceptOf } from '../api/uploads.ts';
import { t } from '../translate.ts';

interface UploadButtonProps {
  label: string;
  rules: UploadRules;
  loading: boolean;
  onFile: (file: File) => void;
}

export function UploadButton({ label, rules, loading, onFile }: UploadButtonProps) {
  const reset = useRef<() => void>(null);
  function take(file: File | null) {
    if (file) onFile(file);
    // Or the same file could not be chosen again after a failure.
    reset.current?.();
  }
  return (
    <FileButton accept={acceptOf(rules)} resetRef={reset} onChange={take}>
      {(props) => (
        <Button
          {...props}
          variant="default"
          size="xs"
          aria-label={label}
          loading={loading}
          leftSection={<IconUpload size={14} aria-hidden />}
        >
          {t('Upload')}
        </Button>
      )}
    </FileButton>
  );
}
