import { Combobox, Divider, Group, Loader, Modal, Text, TextInput, useCombobox } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { useQueries, useQuery } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import type { SiteMeta } from '../../shared/metadata.ts';
import type { SessionUser } from '../../shared/replies.ts';
import { textOf } from '../../shared/values.ts';
import { searchQuery } from '../api/navigation.ts';
import { choicesQuery } from '../api/queries.ts';
import { newRecordPath, recordPath } from '../app/paths.ts';
import { t } from '../app/translate.ts';
import { PickerOption } from '../choices/PickerOption.tsx';
import { destinationsOf } from '../shell/destinations.ts';
import { useOtherTheme } from '../shell/ThemeToggle.tsx';
import { useReturnFocus } from '../ui/useReturnFocus.ts';
import { screenCommands, type Command } from './commands.ts';

/** Views can be named, as in "orders: smith". Each is then a request. */
const NAMED_VIEWS = 12;
const RECORDS_PER_VIEW = 4;
const MOST_RECORDS = 48;
const PER_GROUP = 12;

type Entry = Command & { note?: string; detail?: string };

const plain = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

/** What was typed comes first, and then what starts with it. */
function bestFirst(typed: string) {
  const text = plain(typed.trim());
  const rank = (label: string) => (plain(label) === text ? 0 : plain(label).startsWith(text) ? 1 : 2);
  return (one: { label: string }, other: { label: string }) => rank(one.label) - rank(other.label);
}

function matching(entries: Entry[], typed: string): Entry[] {
  const words = plain(typed).split(/\s+/);
  return entries
    .filter(({ label }) => words.every((word) => plain(label).includes(word)))
    .toSorted(bestFirst(typed))
    .slice(0, PER_GROUP);
}

/** Records whose label has these words or whose id they are: in the open view first. */
function useRecords({ components }: SiteMeta, typed: string) {
  const navigate = useNavigate();
  const open = useParams();
  const [text] = useDebouncedValue(typed.trim(), 200);
  const all = components.flatMap(({ name: component, views }) =>
    views.map(({ name: view, title }) => ({ component, view, title })),
  );
  const [, prefix, rest = ''] = /^(.+?):\s*(.*)$/s.exec(text) ?? [];
  const named = all.filter(({ title }) => prefix && plain(title).startsWith(plain(prefix)));
  const search = named.length > 0 ? rest : text;
  const views = search === '' ? [] : named.slice(0, NAMED_VIEWS);
  const replies = useQueries({
    queries: views.map(({ component, view }) =>
      choicesQuery({ component, view, value: '$id', label: '$label' }, { search, picking: true }),
    ),
  });
  const everywhere = useQuery(searchQuery(named.length > 0 ? '' : text, `${open.component}/${open.view}`));
  const results =
    everywhere.data?.results ?? views.map((view, index) => ({ ...view, choices: replies[index]?.data?.choices ?? [] }));
  const entries = results.flatMap(({ choices, ...view }) =>
    choices
      .filter(({ value }) => value !== null)
      .toSorted(bestFirst(search))
      .slice(0, named.length === 1 ? PER_GROUP : RECORDS_PER_VIEW)
      .map(({ value, label, note }) => ({
        label,
        detail: note,
        note: view.title,
        run: () => void navigate(recordPath(view, 'read', textOf(value))),
      })),
  );
  const isCurrent = text === typed.trim();
  return {
    entries: isCurrent ? entries.slice(0, MOST_RECORDS) : [],
    unreached: (isCurrent && everywhere.data?.unreached) || [],
    searching: !isCurrent || [everywhere, ...replies].some(({ isFetching }) => isFetching),
  };
}

export function Palette({
  site,
  user,
  onClose,
}: {
  site: SiteMeta;
  user: SessionUser | undefined;
  onClose: () => void;
}) {
  useReturnFocus();
  const navigate = useNavigate();
  const [typed, setTyped] = useState('');
  const combobox = useCombobox({ opened: true });
  const [tasks] = useState(screenCommands);
  const theme = useOtherTheme();
  const records = useRecords(site, typed);
  const link = (label: string, to: string, note?: string): Entry => ({ label, note, run: () => void navigate(to) });
  const additions = site.components.flatMap(({ name: component, views, addable }) =>
    views
      .filter(({ name }) => addable.includes(name))
      .map(({ name, title }) => link(t('New in {title}', { title }), newRecordPath({ component, view: name }))),
  );
  const places = destinationsOf(site, user).flatMap(({ title, links }) =>
    links.map((each) => link(each.title, each.to, title)),
  );
  const groups: [string, Entry[]][] = [
    [t('On this screen'), matching(tasks, typed)],
    [t('Views'), matching([...places, ...(user ? [link(t('Your account'), '/account')] : [])], typed)],
    [t('Records'), records.entries],
    [t('Tasks'), matching([theme, ...additions], typed)],
  ];
  const filled = groups.filter(([, entries]) => entries.length > 0);

  // Records arrive after the typing, and Enter must then take the first of them.
  const listed = JSON.stringify(filled.map(([title, entries]) => [title, entries.map(({ label }) => label)]));
  const selectFirst = useEffectEvent(() => combobox.selectFirstOption());
  useEffect(() => void selectFirst(), [listed]);

  function choose(place: string) {
    const [group = 0, index = 0] = place.split('.').map(Number);
    const run = filled[group]?.[1][index]?.run;
    onClose();
    // After the focus has gone back, since a command may open a dialog that takes it.
    if (run) setTimeout(run);
  }

  return (
    <Modal.Root opened onClose={onClose} size="lg" yOffset="10dvh">
      <Modal.Overlay backgroundOpacity={0.4} />
      <Modal.Content aria-label={t('Command palette')}>
        <Combobox store={combobox} onOptionSubmit={choose}>
          <Combobox.EventsTarget withExpandedAttribute>
            <TextInput
              size="md"
              variant="unstyled"
              p={6}
              data-autofocus
              aria-label={t('Find a view, record or task')}
              placeholder={t('Find a view, record or task')}
              leftSection={records.searching ? <Loader size={16} /> : <IconSearch size={18} aria-hidden />}
              value={typed}
              onChange={({ target }) => setTyped(target.value)}
              // The list takes Escape for itself.
              onKeyDown={({ key }) => key === 'Escape' && onClose()}
            />
          </Combobox.EventsTarget>
          <Divider />
          <Combobox.Options
            aria-label={t('Command palette')}
            p={6}
            mah="min(460px, 65dvh)"
            style={{ overflowY: 'auto' }}
          >
            {filled.map(([title, entries], group) => (
              <Combobox.Group key={title} label={title}>
                {entries.map(({ label, note, detail }, index) => (
                  <Combobox.Option key={index} value={`${group}.${index}`} px="sm" py={7}>
                    <Group justify="space-between" wrap="nowrap">
                      <PickerOption
                        label={label}
                        note={detail}
                        checked={false}
                        isAmbiguous={entries.filter((each) => each.label === label).length > 1}
                      />{' '}
                      <Text span size="xs" flex="none">
                        {note}
                      </Text>
                    </Group>
                  </Combobox.Option>
                ))}
              </Combobox.Group>
            ))}
          </Combobox.Options>
        </Combobox>
        {records.unreached.length > 0 && (
          <Text size="xs" c="dimmed" px="md" pb="sm" lineClamp={3} role="note">
            {t('Not searched in time: {views}. To search one, type its name and a colon first.', {
              views: records.unreached.join(', '),
            })}
          </Text>
        )}
        {filled.length === 0 && (
          <Text size="sm" c="dimmed" ta="center" pb="lg" role="status">
            {records.searching ? t('Searching…') : t('Nothing found.')}
          </Text>
        )}
      </Modal.Content>
    </Modal.Root>
  );
}
