import { Menu } from '@mantine/core';
import { IconBookmark, IconCheck, IconUsers } from '@tabler/icons-react';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { SavedView } from '../../shared/replies.ts';
import { textOf } from '../../shared/values.ts';
import { addSavedView, changeSavedView, deleteSavedView, savedViewsQuery } from '../api/grid.ts';
import { sessionQuery } from '../api/queries.ts';
import { defineForm, requiredText } from '../edit/defineForm.ts';
import type { FormDialogProps } from '../edit/SchemaForm.tsx';
import { useCommands } from '../palette/commands.ts';
import { t } from '../app/translate.ts';
import { ConfirmDialog } from '../ui/ConfirmDialog.tsx';
import { LazyFormDialog } from '../ui/LazyFormDialog.tsx';
import { notifyDone, notifyFailure } from '../ui/notify.ts';
import { useConfirmation } from '../ui/useConfirmation.ts';
import classes from './browse.module.css';
import { parseState, writeState } from './browseState.ts';
import { withoutPlace } from './lastGrid.ts';
import { ToolButton } from './ToolButton.tsx';
import type { Browse } from './useBrowse.ts';

function savedViewForm(mayShare: boolean) {
  return defineForm({
    name: { ...requiredText(t('Name')), maxLength: 100 },
    ...(mayShare && {
      shared: { title: t('Share with everybody who can see this view'), type: 'boolean', default: false },
    }),
    pinned: { title: t('Pin to my home page'), type: 'boolean', default: false },
  });
}

export function SavedViewsMenu({ browse: { address, own, state, show } }: { browse: Browse }) {
  const views = useQuery(savedViewsQuery(address)).data?.views ?? [];
  const session = useQuery({ ...sessionQuery, enabled: false }).data;
  const [prompt, setPrompt] = useState<FormDialogProps>();
  const [openedId, setOpenedId] = useState<string>();
  const confirmation = useConfirmation();
  const change = useMutation({
    mutationFn: (work: () => Promise<void>) => work(),
    onSuccess: () => notifyDone(t('View saved.')),
    onError: (error) => notifyFailure(t('Not saved'), error),
  });

  const now = withoutPlace(writeState(state, own).toString());
  const stateOf = (saved: Pick<SavedView, 'state'>) =>
    writeState(parseState(new URLSearchParams(saved.state), own), own).toString();
  const standard = stateOf({ state: own.grid?.opensWith ?? '' });
  const current = views.find((saved) => stateOf(saved) === now);
  const altered = current ? undefined : views.find(({ id, editable }) => id === openedId && editable);
  const maySave = session && !session.previewedBy;
  if (current && current.id !== openedId) setOpenedId(current.id);
  useCommands(() =>
    views.map((saved) => ({ label: t('Saved view: {name}', { name: saved.name }), run: () => show(stateOf(saved)) })),
  );

  function ask(saved?: SavedView) {
    setPrompt({
      title: saved ? t('Change this view') : t('Save this view'),
      schemas: savedViewForm(own.grid?.mayShare === true),
      item: saved && { name: saved.name, shared: saved.shared, pinned: saved.pinned },
      submitLabel: t('Save'),
      onSubmit: (values) =>
        (saved
          ? changeSavedView(saved, values)
          : addSavedView(address, { ...values, name: textOf(values.name), state: now })
        ).then(() => notifyDone(t('View saved.'))),
      onClose: () => setPrompt(undefined),
    });
  }

  const askToDelete = (saved: SavedView) =>
    confirmation.ask({
      title: t('Delete the view {name}?', { name: saved.name }),
      message: [t('Its records stay as they are.')],
      confirmLabel: t('Delete'),
      run: () => deleteSavedView(saved),
    });

  return (
    <>
      <Menu position="bottom-end">
        <Menu.Target>
          <ToolButton icon={IconBookmark} minor={!current} maw={200}>
            {current ? t('View: {name}', { name: current.name }) : t('Saved views')}
          </ToolButton>
        </Menu.Target>
        <Menu.Dropdown className={classes.menu}>
          <Menu.Item
            rightSection={now === standard && <IconCheck size={14} aria-hidden />}
            onClick={() => show(standard)}
          >
            {t('Standard view')}
          </Menu.Item>
          {views.map((saved) => (
            <Menu.Item
              key={saved.id}
              rightSection={
                saved === current ? (
                  <IconCheck size={14} aria-hidden />
                ) : (
                  saved.shared && <IconUsers size={14} title={t('Shared')} aria-hidden />
                )
              }
              onClick={() => show(stateOf(saved))}
            >
              {saved.name}
            </Menu.Item>
          ))}
          {maySave && <Menu.Divider />}
          {maySave && !current && <Menu.Item onClick={() => ask()}>{t('Save this view…')}</Menu.Item>}
          {maySave && altered && (
            <Menu.Item onClick={() => change.mutate(() => changeSavedView(altered, { state: now }))}>
              {t('Save over {name}', { name: altered.name })}
            </Menu.Item>
          )}
          {maySave && current && (
            <Menu.Item onClick={() => change.mutate(() => changeSavedView(current, { pinned: !current.pinned }))}>
              {current.pinned ? t('Take off my home page') : t('Pin to my home page')}
            </Menu.Item>
          )}
          {maySave && current?.editable && (
            <>
              <Menu.Item onClick={() => ask(current)}>{t('Rename or share…')}</Menu.Item>
              <Menu.Item onClick={() => askToDelete(current)}>{t('Delete this view…')}</Menu.Item>
            </>
          )}
        </Menu.Dropdown>
      </Menu>
      <LazyFormDialog prompt={prompt} />
      <ConfirmDialog question={confirmation.question} />
    </>
  );
}
