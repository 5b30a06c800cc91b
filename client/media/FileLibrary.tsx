import { Alert, Group, Text, TextInput, UnstyledButton } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconFile, IconFolder, IconSearch } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { UploadRules } from '../../shared/metadata.ts';
import type { UploadedFile } from '../../shared/replies.ts';
import { isRasterImage } from '../../shared/uploads.ts';
import { filesQuery, upload, type FilePlace } from '../api/uploads.ts';
import { formatBytes } from '../format/numbers.ts';
import { mediaUrl } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import { ListPager } from '../ui/ListTable.tsx';
import { Loaded } from '../ui/Loaded.tsx';
import classes from './media.module.css';
import { UploadButton } from './UploadButton.tsx';

interface FileLibraryProps {
  place: FilePlace;
  /** A field's own. The media manager's come with its list. */
  rules?: UploadRules;
  /** Without it, a file opens. */
  onPick?: (file: UploadedFile) => void;
  onFolder?: (name: string) => void;
  actions?: (file: UploadedFile) => ReactNode;
}

/** The files of one folder, to search, add to and choose from. */
export function FileLibrary({ place, rules: ownRules, onPick, onFolder, actions }: FileLibraryProps) {
  const [{ search, page }, setWanted] = useState({ search: '', page: 1 });
  const query = useQuery(filesQuery(place, useDebouncedValue(search, 200)[0], page));
  const rules = ownRules ?? query.data?.rules;
  const adding = useMutation({
    mutationFn: async (files: File[]) => {
      for (const file of files) if (rules) await upload(place, file, rules);
    },
  });

  function tile(file: UploadedFile) {
    const href = mediaUrl(file.path);
    const face = (
      <>
        <span className={classes.picture}>
          {isRasterImage(file.name) ? (
            <img src={href} alt="" loading="lazy" />
          ) : (
            <IconFile size={36} stroke={1.2} aria-hidden />
          )}
        </span>
        <span className={classes.name}>{file.name}</span>
      </>
    );
    return (
      <li key={file.path} className={classes.tile}>
        {onPick ? (
          <UnstyledButton onClick={() => onPick(file)}>{face}</UnstyledButton>
        ) : (
          <a href={href} target="_blank" rel="noreferrer">
            {face}
          </a>
        )}
        <Group justify="space-between" px={10} pb={6} mih={28}>
          <Text size="xs" c="dimmed">
            {formatBytes(file.bytes)}
          </Text>
          {actions?.(file)}
        </Group>
      </li>
    );
  }

  return (
    <div
      onDragOver={(event) => event.preventDefault()}
      onDrop={(event) => {
        event.preventDefault();
        adding.mutate([...event.dataTransfer.files]);
      }}
    >
      <Group gap="xs" mb="md">
        <TextInput
          size="xs"
          aria-label={t('Find a file')}
          placeholder={t('Find a file')}
          leftSection={<IconSearch size={14} aria-hidden />}
          value={search}
          onChange={({ target }) => setWanted({ search: target.value, page: 1 })}
        />
        {rules && (
          <UploadButton label={t('Upload')} rules={rules} loading={adding.isPending} multiple onFiles={adding.mutate} />
        )}
        {rules && (
          <Text size="xs" c="dimmed">
            {t('Or drop files here. Up to {limit} each.', { limit: formatBytes(rules.maxBytes) })}
          </Text>
        )}
      </Group>
      {adding.error && (
        <Alert color="red" py="xs" mb="md">
          {adding.error.message}
        </Alert>
      )}
      <Loaded query={query}>
        {({ folders, files, total }) => (
          <>
            <ul className={classes.tiles} aria-label={t('Files')}>
              {folders.map((name) => (
                <li key={name} className={classes.tile}>
                  <UnstyledButton onClick={() => onFolder?.(name)}>
                    <span className={classes.picture}>
                      <IconFolder size={36} stroke={1.2} aria-hidden />
                    </span>
                    <span className={classes.name}>{name}</span>
                  </UnstyledButton>
                </li>
              ))}
              {files.map(tile)}
            </ul>
            {folders.length + files.length === 0 && (
              <Text size="sm" c="dimmed" ta="center" p="xl">
                {t('There are no files here.')}
              </Text>
            )}
            <ListPager page={page} total={total} onChange={(number) => setWanted({ search, page: number })} />
          </>
        )}
      </Loaded>
    </div>
  );
}
