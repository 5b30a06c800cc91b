import { Alert, Button, Drawer, Group, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconFilePencil, IconLanguage, IconLock, type Icon } from '@tabler/icons-react';
import { useSuspenseQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import type { DraftsReply, Item } from '../../shared/replies.ts';
import { siteQuery } from '../api/queries.ts';
import { t } from '../app/translate.ts';
import { formatInstant } from '../format/dates.ts';
import { RecordVersionView } from '../history/RecordVersionView.tsx';
import { RecordTools } from '../read/RecordTools.tsx';
import { toolProps } from '../ui/toolProps.tsx';
import { TranslationsDrawer } from './TranslationsDrawer.tsx';
import type { Editor } from './useEdit.ts';

/** What stands between the toolbar and the form of a stored record: its tools, its lock and its drafts. */
export function EditTools({ editor, id, item }: { editor: Editor; id: string; item: Item }) {
  const { address, meta, form, drafts, lock } = editor;
  const { languages } = useSuspenseQuery(siteQuery).data;
  const [translating, translations] = useDisclosure();
  const [shownDraft, setShownDraft] = useState<DraftsReply['drafts'][number]>();
  return (
    <>
      <RecordTools view={editor} id={id} screen="edit" dirty={form.dirty}>
        {languages.length > 0 && meta.translatable.length > 0 && (
          <Button {...toolProps(IconLanguage)} onClick={translations.open}>
            {t('Translations')}
          </Button>
        )}
        <Button {...toolProps(IconFilePencil)} bg="transparent" disabled={!drafts.canSave} onClick={drafts.save}>
          {t('Save draft')}
        </Button>
      </RecordTools>
      {lock.refusal && (
        <Banner icon={IconLock} color="yellow" text={lock.refusal}>
          <BannerButton onClick={() => void lock.renew().then(() => form.dirty || editor.reload())}>
            {t('Try again')}
          </BannerButton>
        </Banner>
      )}
      {drafts.waiting && (
        <Banner
          icon={IconFilePencil}
          text={t('You have a draft from {time}.', { time: formatInstant(drafts.waiting.at) })}
        >
          <BannerButton onClick={drafts.load}>{t('Load draft')}</BannerButton>
          <BannerButton onClick={drafts.discard}>{t('Discard draft')}</BannerButton>
        </Banner>
      )}
      {drafts.others.map((draft) => (
        <Banner
          key={draft.userId}
          icon={IconFilePencil}
          text={t('{name} has a draft from {time}.', { name: draft.name, time: formatInstant(draft.at) })}
        >
          <BannerButton onClick={() => setShownDraft(draft)}>{t('View draft')}</BannerButton>
        </Banner>
      ))}
      {translating && (
        <TranslationsDrawer view={editor} id={id} item={item} languages={languages} onClose={translations.close} />
      )}
      {shownDraft && (
        <Drawer
          opened
          onClose={() => setShownDraft(undefined)}
          position="right"
          size={560}
          title={t('Draft by {name}', { name: shownDraft.name })}
        >
          <RecordVersionView address={address} id={id} version={{ user: shownDraft.userId }} />
        </Drawer>
      )}
    </>
  );
}

function Banner({
  icon: Glyph,
  color,
  text,
  children,
}: {
  icon: Icon;
  color?: string;
  text: string;
  children: ReactNode;
}) {
  return (
    <Alert role="status" color={color} py="xs">
      <Group gap="xs">
        <Glyph size={17} aria-hidden />
        <Text size="sm" flex="1 1 200px">
          {text}
        </Text>
        {children}
      </Group>
    </Alert>
  );
}

function BannerButton(props: { onClick: () => void; children: string }) {
  return <Button variant="default" size="compact-sm" {...props} />;
}
