import { NativeSelect, TextInput } from '@mantine/core';
import { useState } from 'react';
import type { NavigationDesign, SiteDesign } from '../../shared/design.ts';
import { t } from '../app/translate.ts';
import { Arranger } from './Arranger.tsx';
import type { Shelf } from './arranging.ts';
import { createDrafts } from './drafts.ts';
import { AddButton, RemoveButton } from './parts.tsx';
import { DraftForm } from './saving.tsx';

/** A folder keeps its id while it is renamed and moved. */
type Arrangement = Omit<NavigationDesign, 'folders'> & { folders: { id: number; name: string; views: string[] }[] };

const useNavigationDraft = createDrafts<Arrangement>();

function Views({ component, revision }: { component: SiteDesign['components'][number]; revision: number }) {
  const stored = {
    ...component.navigation,
    folders: component.navigation.folders.map((folder, id) => ({ id, ...folder })),
  };
  const draft = useNavigationDraft(component.name, stored, revision);
  const { top, folders, tucked, hidden } = draft.value;
  const change = (changes: Partial<Arrangement>) => draft.set({ ...draft.value, ...changes });
  const shelves = [
    { id: 'top', title: t('In no folder'), items: top },
    ...folders.map((folder, index) => {
      const title = folder.name || t('New folder');
      const head = (
        <>
          <TextInput
            size="xs"
            flex={1}
            aria-label={t('Name of the folder')}
            placeholder={t('Name of the folder')}
            value={folder.name}
            onChange={({ target }) => change({ folders: folders.with(index, { ...folder, name: target.value }) })}
          />
          <RemoveButton
            label={t('Remove the folder {name}', { name: title })}
            onClick={() => change({ top: [...top, ...folder.views], folders: folders.toSpliced(index, 1) })}
          />
        </>
      );
      return { id: String(folder.id), title, head, items: folder.views, isMovable: true };
    }),
    { id: 'tucked', title: t('Behind the scenes'), items: tucked },
    { id: 'hidden', title: t('Hidden'), items: hidden },
  ];

  function arrange(arranged: Shelf[]) {
    const viewsIn = (list: string) => arranged.find(({ id }) => id === list)?.items ?? [];
    change({
      top: viewsIn('top'),
      folders: arranged.flatMap(({ id, items }) =>
        folders.filter((folder) => String(folder.id) === id).map((folder) => ({ ...folder, views: items })),
      ),
      tucked: viewsIn('tucked'),
      hidden: viewsIn('hidden'),
    });
  }

  const navigation = {
    top,
    tucked,
    hidden,
    folders: folders.filter(({ views }) => views.length > 0).map(({ name, views }) => ({ name, views })),
  };
  const freeId = Math.max(-1, ...folders.map(({ id }) => id)) + 1;
  return (
    <DraftForm
      label={t('Navigation')}
      draft={draft}
      edit={{ kind: 'navigation', component: component.name, navigation }}
    >
      {() => (
        <>
          <AddButton onClick={() => change({ folders: [...folders, { id: freeId, name: '', views: [] }] })}>
            {t('Add a folder')}
          </AddButton>
          <Arranger
            shelves={shelves}
            titleOf={(view) => component.views.find(({ name }) => name === view)?.title ?? view}
            onChange={arrange}
          />
        </>
      )}
    </DraftForm>
  );
}

export function NavigationEditor({ site: { components, revision } }: { site: SiteDesign }) {
  const [chosen, setChosen] = useState<string>();
  const component = components.find(({ name }) => name === chosen) ?? components[0];
  if (!component) return null;
  return (
    <>
      {components.length > 1 && (
        <NativeSelect
          mb="sm"
          aria-label={t('Component')}
          data={components.map(({ name, title }) => ({ value: name, label: title }))}
          value={component.name}
          onChange={({ target }) => setChosen(target.value)}
        />
      )}
      <Views key={component.name} component={component} revision={revision} />
    </>
  );
}
