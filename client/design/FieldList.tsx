import { Badge, Stack, TextInput, UnstyledButton } from '@mantine/core';
import { useInputState } from '@mantine/hooks';
import { IconChevronRight } from '@tabler/icons-react';
import type { FieldDesign, SiteDesign, TableDesign } from '../../shared/design.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { viewPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import classes from './design.module.css';
import { FieldEditor } from './FieldEditor.tsx';
import { LinkEditor } from './LinkEditor.tsx';
import { ComputedEditor, NEW_COMPUTED } from './ComputedEditor.tsx';
import { AddButton, BackButton } from './parts.tsx';
import { goTo, openField, usePlace } from './place.ts';

const LONG_LIST = 16;

function markOf({ settings, link }: FieldDesign): string | undefined {
  if (settings.secret) return t('Secret');
  if (settings.hidden) return t('Hidden');
  if (link) return link.source === 'suggested' ? t('Suggested link') : t('Link');
  return settings.readonly ? t('Read-only') : undefined;
}

export function FieldList({ site, table, address }: { site: SiteDesign; table: TableDesign; address: ViewAddress }) {
  const { field: asked } = usePlace();
  const [wanted, setWanted] = useInputState('');
  const open = asked?.view === viewPath(address) && table.fields.find(({ name }) => name === asked.column);
  const computed =
    asked?.view === viewPath(address) && [NEW_COMPUTED, ...table.computed].find(({ name }) => name === asked.column);
  if (computed && !open)
    return (
      <ComputedEditor
        key={computed.name}
        address={address}
        stored={computed}
        revision={table.revision}
        onClose={() => goTo({ field: undefined })}
      />
    );
  if (asked && open) {
    const props = { address, field: open, revision: table.revision, step: asked.step };
    return (
      <div key={`${open.name} ${asked.step}`}>
        <BackButton
          label={t('All fields')}
          title={open.title}
          note={open.name}
          onClick={() => goTo({ field: undefined })}
        />
        <FieldEditor {...props} others={table.fields.filter((other) => other !== open)} />
        <LinkEditor {...props} site={site} />
      </div>
    );
  }
  const shown = [
    ...table.fields.map((field) => ({ name: field.name, title: field.title, mark: markOf(field) })),
    ...table.computed.map(({ name, label }) => ({ name, title: label || name, mark: t('Computed') })),
  ].filter(({ name, title }) => `${name} ${title}`.toLowerCase().includes(wanted.trim().toLowerCase()));
  return (
    <Stack gap={2} pb="md">
      {table.fields.length > LONG_LIST && (
        <TextInput
          mb="xs"
          aria-label={t('Find a field')}
          placeholder={t('Find a field')}
          value={wanted}
          onChange={setWanted}
        />
      )}
      {shown.map((field) => (
        <UnstyledButton key={field.name} className={classes.choice} onClick={() => openField(address, field.name)}>
          <span className={classes.title}>{field.title}</span>
          {field.mark && (
            <Badge variant="default" size="sm" tt="none" fw={500} flex="none">
              {field.mark}
            </Badge>
          )}
          <IconChevronRight size={14} aria-hidden />
        </UnstyledButton>
      ))}
      <AddButton onClick={() => openField(address, '')}>{t('Add a computed field')}</AddButton>
    </Stack>
  );
}
