import { Button, MultiSelect, NativeSelect, Stack, Text, TextInput, UnstyledButton } from '@mantine/core';
import { IconChevronRight } from '@tabler/icons-react';
import { useState } from 'react';
import { useNavigate } from 'react-router';
import { tileWidths, type DashboardDesign, type Tile } from '../../shared/dashboards.ts';
import type { SiteDesign } from '../../shared/design.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { dashboardPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import { Arranger } from './Arranger.tsx';
import classes from './design.module.css';
import { createDrafts } from './drafts.ts';
import { AddButton, BackButton, DangerLink, RemoveButton } from './parts.tsx';
import { goTo, usePlace } from './place.ts';
import { DraftForm, useQuickSave } from './saving.tsx';
import { TileDialog } from './TileDialog.tsx';

/** A tile keeps its id while it is moved. */
type Arrangement = Omit<DashboardDesign, 'tiles'> & { tiles: { id: number; tile: Tile }[] };

const useDashboardDraft = createDrafts<Arrangement>();
const widthLabels = { quarter: t('Quarter'), half: t('Half'), full: t('Full') };
const BLANK: DashboardDesign = { name: '', groups: [], home: [], tiles: [] };

interface DashboardProps {
  site: SiteDesign;
  /** The grid that is open beside the panel. */
  grid: ViewAddress | undefined;
}

function DashboardEditor({ site, grid, stored }: DashboardProps & { stored: DashboardDesign }) {
  const draft = useDashboardDraft(
    stored.name,
    { ...stored, tiles: stored.tiles.map((tile, id) => ({ id, tile })) },
    site.revision,
  );
  const [navigate, remove] = [useNavigate(), useQuickSave(site.revision)];
  const [dialog, setDialog] = useState<{ id: number; tile?: Tile }>();
  const { name, groups, home, tiles } = draft.value;
  const change = (changes: Partial<Arrangement>) => draft.set({ ...draft.value, ...changes });
  const entryOf = (item: string) => tiles.find(({ id }) => String(id) === item);
  const titleOf = (item: string) => entryOf(item)?.tile.title || (entryOf(item)?.tile.view ?? '');
  const setTile = (id: number, tile: Tile) =>
    change({
      tiles: entryOf(String(id))
        ? tiles.map((each) => (each.id === id ? { id, tile } : each))
        : [...tiles, { id, tile }],
    });
  const groupNames = site.groups.map((group) => group.name);

  function controlsOf(item: string) {
    const entry = entryOf(item);
    return (
      entry && (
        <>
          <Button
            variant="subtle"
            size="compact-xs"
            flex="none"
            aria-label={t('Edit {name}', { name: titleOf(item) })}
            onClick={() => setDialog(entry)}
          >
            {t('Edit')}
          </Button>
          <NativeSelect
            size="xs"
            variant="unstyled"
            flex="none"
            aria-label={t('Width of {name}', { name: titleOf(item) })}
            data={tileWidths.map((value) => ({ value, label: widthLabels[value] }))}
            value={entry.tile.width}
            onChange={({ target }) =>
              setTile(entry.id, { ...entry.tile, width: tileWidths.find((each) => each === target.value) ?? 'half' })
            }
          />
          <RemoveButton
            label={t('Remove {name}', { name: titleOf(item) })}
            onClick={() => change({ tiles: tiles.filter((each) => each !== entry) })}
          />
        </>
      )
    );
  }

  function show(saved: string | undefined) {
    goTo({ dashboard: saved });
    void navigate(saved === undefined ? '/' : dashboardPath(saved));
  }

  const dashboard = { name, groups, home, tiles: tiles.map(({ tile }) => tile) };
  return (
    <>
      <BackButton
        label={t('All dashboards')}
        title={stored.name || t('New dashboard')}
        onClick={() => goTo({ dashboard: undefined })}
      />
      <DraftForm
        label={t('Dashboard')}
        draft={draft}
        edit={{ kind: 'dashboard', name: stored.name || undefined, dashboard }}
        onSaved={() => show(name.trim())}
      >
        {(errors) => (
          <>
            <TextInput
              label={t('Name')}
              value={name}
              error={errors.name}
              onChange={({ target }) => change({ name: target.value })}
            />
            <MultiSelect
              label={t('Who can open it')}
              placeholder={groups.length === 0 ? t('Everybody') : undefined}
              data={groupNames}
              value={groups}
              onChange={(next) => change({ groups: next })}
            />
            <MultiSelect
              label={t('Home of')}
              placeholder={home.length === 0 ? t('Nobody') : undefined}
              data={groupNames}
              value={home}
              onChange={(next) => change({ home: next })}
            />
            {tiles.length > 0 && (
              <Arranger
                shelves={[{ id: 'tiles', title: t('Tiles'), items: tiles.map(({ id }) => String(id)) }]}
                titleOf={titleOf}
                controlsOf={controlsOf}
                onChange={(shelves) =>
                  change({ tiles: shelves.flatMap(({ items }) => items.flatMap((item) => entryOf(item) ?? [])) })
                }
              />
            )}
            <AddButton onClick={() => setDialog({ id: Math.max(-1, ...tiles.map(({ id }) => id)) + 1 })}>
              {t('Add a tile')}
            </AddButton>
          </>
        )}
      </DraftForm>
      {stored.name !== '' && (
        <DangerLink
          onClick={() => remove.mutate({ kind: 'dashboard', name: stored.name }, { onSuccess: () => show(undefined) })}
        >
          {t('Remove this dashboard')}
        </DangerLink>
      )}
      {dialog && (
        <TileDialog
          site={site}
          grid={grid}
          tile={dialog.tile}
          onChange={(tile) => setTile(dialog.id, tile)}
          onClose={() => setDialog(undefined)}
        />
      )}
    </>
  );
}

export function DashboardList({ site, grid }: DashboardProps) {
  const { dashboard: asked } = usePlace();
  const open = [BLANK, ...site.dashboards].find(({ name }) => name === asked);
  if (open) return <DashboardEditor key={open.name} site={site} grid={grid} stored={open} />;
  return (
    <Stack gap={2}>
      {site.dashboards.length === 0 && (
        <Text size="sm" c="dimmed" mb="xs">
          {t('A dashboard has figures, charts and lists from saved views. It can be the Home of a group.')}
        </Text>
      )}
      {site.dashboards.map(({ name }) => (
        <UnstyledButton key={name} className={classes.choice} onClick={() => goTo({ dashboard: name })}>
          <span className={classes.title}>{name}</span>
          <IconChevronRight size={14} aria-hidden />
        </UnstyledButton>
      ))}
      <AddButton onClick={() => goTo({ dashboard: '' })}>{t('New dashboard')}</AddButton>
    </Stack>
  );
}
