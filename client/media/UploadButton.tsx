import { Button, FileButton } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { useRef } from 'react';
import type { UploadRules } from '../../shared/metadata.ts';
import { acceptOf } from '../api/uploads.ts';
import { t } from '../app/translate.ts';

interface UploadButtonProps {
  label: string;
  rules: UploadRules;
  loading: boolean;
  multiple?: boolean;
  onFiles: (files: [File, ...File[]]) => void;
}

export function UploadButton({ label, rules, loading, multiple = false, onFiles }: UploadButtonProps) {
  const reset = useRef<() => void>(null);
  function take(chosen: File[] | File | null) {
    const [first, ...others] = [chosen ?? []].flat();
    if (first) onFiles([first, ...others]);
    // Or the same file could not be chosen again after a failure.
    reset.current?.();
  }
  return (
    <FileButton multiple={multiple} accept={acceptOf(rules)} resetRef={reset} onChange={take}>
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
