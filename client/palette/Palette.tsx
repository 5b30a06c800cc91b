import { Combobox, Divider, Group, Loader, Modal, Text, TextInput, useCombobox } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconSearch } from '@tabler/icons-react';
import { useQueries } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useState } from 'react';
import { useNavigate, useParams } from 'react-router';
import type { SiteMeta } from '../../shared/metadata.ts';
import type { SessionUser } from '../../shared/replies.ts';
import { textOf } from '../../shared/values.ts';
import { choicesQuery } from '../api/queries.ts';
import { newRecordPath, recordPath } from '../app/paths.ts';
import { destinationsOf } from '../shell/destinations.ts';
import { useOtherTheme } from '../shell/ThemeToggle.tsx';
import { t } from '../app/translate.ts';
import { useReturnFocus } from '../ui/useReturnFocus.ts';
import { screenCommands, type Command } from './commands.ts';

/** Each is a request, so on a larger site the others are searched by naming them: "orders: smith". */
const SEARCHED_VIEWS = 12;
const RECORDS_PER_VIEW = 4;
const PER_GROUP = 12;

type Entry = Command & { note?: string };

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
  const isOpen = ({ component, view }: (typeof all)[number]) =>
    Number(component === open.component && view === open.view);
  const views =
    search === ''
      ? []
      : (named.length > 0 ? named : all).toSorted((one, other) => isOpen(other) - isOpen(one)).slice(0, SEARCHED_VIEWS);
  const replies = useQueries({
    queries: views.map(({ component, view }) =>
      choicesQuery({ component, view, value: '$id', label: '$label' }, { search }),
    ),
  });
  const entries = views.flatMap((view, index) => {
    const found = (replies[index]?.data?.choices ?? []).filter(({ value }) => value !== null);
    return found
      .toSorted(bestFirst(search))
      .slice(0, named.length === 1 ? PER_GROUP : RECORDS_PER_VIEW)
      .map(({ value, label }) => ({
        label,
        note: view.title,
        run: () => void navigate(recordPath(view, 'read', textOf(value))),
      }));
  });
  return {
    entries: text === typed.trim() ? entries : [],
    searching: text !== typed.trim() || replies.some(({ isFetching }) => isFetching),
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
                {entries.map(({ label, note }, index) => (
                  <Combobox.Option key={index} value={`${group}.${index}`} px="sm" py={7}>
                    <Group justify="space-between" wrap="nowrap">
                      {label}{' '}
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
        {filled.length === 0 && (
          <Text size="sm" c="dimmed" ta="center" pb="lg" role="status">
            {records.searching ? t('Searching…') : t('Nothing found.')}
          </Text>
        )}
      </Modal.Content>
    </Modal.Root>
  );
}
