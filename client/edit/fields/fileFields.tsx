import { Anchor, Button, Group, Input, Modal, Text, TextInput } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { fileNameOf, isRasterImage } from '../../../shared/uploads.ts';
import { isJsonObject, textOf } from '../../../shared/values.ts';
import { assertAllowed, upload } from '../../api/uploads.ts';
import { base64Size } from '../../cells/valueCells.tsx';
import { formatBytes } from '../../format/numbers.ts';
import { UploadButton } from '../../media/UploadButton.tsx';
import { mediaUrl } from '../../app/paths.ts';
import { t } from '../../app/translate.ts';
import { onDemand } from '../../ui/onDemand.tsx';
import { emptyText, inputProps } from './common.tsx';
import type { FieldProps, FieldType } from './types.ts';

const FileLibrary = onDemand(async () => (await import('../../media/FileLibrary.tsx')).FileLibrary);

const preview = { display: 'block', maxWidth: '100%', maxHeight: 120, marginTop: 8, borderRadius: 8 };

/** A path under /media/, which may be typed, uploaded, or chosen among the field's earlier uploads. */
function PathField(props: FieldProps) {
  const { field, value, address, onChange } = props;
  const { label, schema, ui } = field;
  const path = textOf(value);
  const [choosing, library] = useDisclosure();
  // A path that is being typed is not shown, or every keystroke would ask for a file.
  const [shown, setShown] = useState(path);
  const place = address && ui.upload && !schema.readOnly ? { address, field: field.name } : undefined;

  function take(stored: string) {
    setShown(stored);
    onChange(stored);
    library.close();
  }

  const adding = useMutation({
    mutationFn: async (file: File) => place && ui.upload && take((await upload(place, file, ui.upload)).path),
  });
  const href = path === shown ? mediaUrl(path) : undefined;
  const isImage = ui.widget === 'image' || isRasterImage(path);
  return (
    <div>
      <TextInput
        {...inputProps(props)}
        error={adding.error?.message ?? props.error}
        placeholder={ui.placeholder ?? t('No file')}
        value={path}
        onChange={({ target }) => onChange(target.value || emptyText(field))}
      />
      <Group gap={6} mt={6}>
        {place && ui.upload && (
          <>
            <UploadButton
              label={t('Upload {name}', { name: label })}
              rules={ui.upload}
              loading={adding.isPending}
              onFiles={([file]) => adding.mutate(file)}
            />
            <Button variant="default" size="xs" aria-label={t('Choose {name}', { name: label })} onClick={library.open}>
              {t('Choose')}
            </Button>
            <Modal
              opened={choosing}
              onClose={library.close}
              size="xl"
              title={label}
              withCloseButton
              closeButtonProps={{ 'aria-label': t('Close') }}
            >
              <FileLibrary place={place} rules={ui.upload} onPick={(file) => take(file.path)} />
            </Modal>
          </>
        )}
        {href && !isImage && (
          <Anchor href={href} size="sm" download>
            {fileNameOf(path)}
          </Anchor>
        )}
      </Group>
      {href && isImage && <img src={href} alt={fileNameOf(path)} style={preview} onError={() => setShown('')} />}
    </div>
  );
}

export const pathField: FieldType = { Input: PathField };

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener('load', () =>
      resolve(typeof reader.result === 'string' ? reader.result.replace(/^.*,/s, '') : ''),
    );
    reader.addEventListener('error', () => reject(reader.error));
    reader.readAsDataURL(file);
  });
}

/** How PNG, JPEG and GIF files begin. */
const imageStarts = new Map([
  ['iVBO', 'png'],
  ['/9j/', 'jpeg'],
  ['R0lG', 'gif'],
]);

/** A column that holds the bytes themselves. They are saved with the record. */
function BinaryField(props: FieldProps) {
  const { field, value, onChange } = props;
  const { label, description, required, readOnly } = inputProps(props);
  const rules = readOnly ? undefined : field.ui.upload;
  const base64 = isJsonObject(value) ? textOf(value.$base64) : undefined;
  const image = imageStarts.get(base64?.slice(0, 4) ?? '');
  const reading = useMutation({
    mutationFn: async (file: File) => {
      if (rules) assertAllowed(file, rules);
      onChange({ $base64: await base64Of(file) });
    },
  });
  return (
    <Input.Wrapper
      labelElement="div"
      role="group"
      aria-label={field.label}
      {...{ label, description, required }}
      error={reading.error?.message ?? props.error}
    >
      <Group gap={8} mih={36}>
        <Text size="sm">{base64 === undefined ? textOf(value) || t('No file') : formatBytes(base64Size(base64))}</Text>
        {base64 && (
          <Anchor
            size="sm"
            download={`${field.name}.${image ?? 'bin'}`}
            href={`data:application/octet-stream;base64,${base64}`}
          >
            {t('Download')}
          </Anchor>
        )}
        {rules && (
          <UploadButton
            label={t('Upload {name}', { name: field.label })}
            rules={rules}
            loading={reading.isPending}
            onFiles={([file]) => reading.mutate(file)}
          />
        )}
        {rules && field.nullable && base64 !== undefined && (
          <Button variant="subtle" color="gray" size="xs" onClick={() => onChange(null)}>
            {t('Remove')}
          </Button>
        )}
      </Group>
      {image && <img src={`data:image/${image};base64,${base64}`} alt={field.label} style={preview} />}
    </Input.Wrapper>
  );
}

export const binaryField: FieldType = { Input: BinaryField };
