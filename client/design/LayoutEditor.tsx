import { Autocomplete, Menu, NativeSelect, SegmentedControl, Text, TextInput } from '@mantine/core';
import { IconCheck } from '@tabler/icons-react';
import { useState } from 'react';
import type { LayoutDesign, SectionDesign, TableDesign } from '../../shared/design.ts';
import type { ViewAddress } from '../../shared/metadata.ts';
import { t } from '../app/translate.ts';
import { DotsMenu } from '../ui/DotsMenu.tsx';
import { Arranger } from './Arranger.tsx';
import type { Shelf } from './arranging.ts';
import { createDrafts } from './drafts.ts';
import { AddButton } from './parts.tsx';
import { DraftForm } from './saving.tsx';

type Screen = 'edit' | 'read';

const useLayoutDraft = createDrafts<SectionDesign[]>();

/** No section of a form has such a name. The server names a new one after its heading. */
const [UNUSED, NEW] = ['?unused', '?new'];

const widths = [
  { value: '', label: t('Automatic') },
  { value: 'half', label: t('Half') },
  { value: 'full', label: t('Full') },
] as const;

function SectionHead({
  section,
  tabs,
  onChange,
}: {
  section: SectionDesign;
  tabs: string[];
  onChange: (changes: Partial<SectionDesign>) => void;
}) {
  const toggle = (name: 'half' | 'folded', label: string) => (
    <Menu.Item
      role="menuitemcheckbox"
      aria-checked={section[name]}
      rightSection={section[name] && <IconCheck size={14} aria-hidden />}
      onClick={() => onChange({ [name]: !section[name] })}
    >
      {label}
    </Menu.Item>
  );
  return (
    <>
      <TextInput
        size="xs"
        flex={3}
        aria-label={t('Heading')}
        placeholder={t('Heading')}
        value={section.label}
        onChange={({ target }) => onChange({ label: target.value })}
      />
      <Autocomplete
        size="xs"
        flex={2}
        aria-label={t('Tab')}
        placeholder={t('Tab')}
        data={tabs.filter((tab) => tab !== section.tab)}
        value={section.tab}
        onChange={(tab) => onChange({ tab })}
      />
      <DotsMenu label={t('Options of the section')}>
        {toggle('half', t('Half as wide'))}
        {toggle('folded', t('Folded at first'))}
      </DotsMenu>
    </>
  );
}

function Sections({
  address,
  screen,
  layout,
  table,
}: {
  address: ViewAddress;
  screen: Screen;
  layout: LayoutDesign;
  table: TableDesign;
}) {
  const draft = useLayoutDraft([address, screen], layout.sections, table.revision);
  const [sections, isForm] = [draft.value, screen === 'edit'];
  const fields = new Map(sections.flatMap((section) => section.fields.map((field) => [field.name, field])));
  const hidden = table.fields.flatMap(({ paths, settings }) => (settings.hidden ? paths : []));
  function titleOf(name: string) {
    const title = layout.titles.find((each) => each.name === name)?.title ?? name;
    return hidden.includes(name) ? `${title} (${t('Hidden')})` : title;
  }
  const tabs = [...new Set(sections.map(({ tab }) => tab).filter(Boolean))];
  const shelves = sections.map((section, index) => ({
    id: section.name,
    title: isForm ? section.label || section.tab || t('Section {number}', { number: index + 1 }) : t('Shown'),
    items: section.fields.map(({ name }) => name),
    isMovable: isForm,
    head: isForm ? (
      <SectionHead
        section={section}
        tabs={tabs}
        onChange={(changes) => draft.set(sections.with(index, { ...section, ...changes }))}
      />
    ) : undefined,
  }));
  const unused = {
    id: UNUSED,
    title: t('Not shown'),
    items: layout.titles.map(({ name }) => name).filter((name) => !fields.has(name)),
  };

  const arrange = (arranged: Shelf[]) =>
    draft.set(
      arranged.flatMap(({ id, items }) =>
        sections
          .filter(({ name }) => name === id)
          .map((section) => ({ ...section, fields: items.map((name) => fields.get(name) ?? { name }) })),
      ),
    );

  function widthControl(name: string) {
    const setWidth = (text: string) => {
      const width = widths.find(({ value }) => value === text)?.value || undefined;
      draft.set(
        sections.map((section) => ({
          ...section,
          fields: section.fields.map((field) => (field.name === name ? { name, width } : field)),
        })),
      );
    };
    return (
      fields.has(name) && (
        <NativeSelect
          size="xs"
          variant="unstyled"
          flex="none"
          aria-label={t('Width of {name}', { name: titleOf(name) })}
          data={[...widths]}
          value={fields.get(name)?.width ?? ''}
          onChange={({ target }) => setWidth(target.value)}
        />
      )
    );
  }

  return (
    <DraftForm label={t('Layout')} draft={draft} edit={{ kind: 'layout', ...address, screen, sections }}>
      {() => (
        <>
          {isForm && (
            <AddButton
              onClick={() =>
                draft.set([
                  ...sections,
                  { name: NEW + sections.length, label: '', tab: '', half: false, folded: false, fields: [] },
                ])
              }
            >
              {t('Add a section')}
            </AddButton>
          )}
          <Arranger
            shelves={[...shelves, unused]}
            titleOf={titleOf}
            controlsOf={isForm ? widthControl : undefined}
            onChange={arrange}
          />
          {isForm && (
            <Text size="xs" c="dimmed">
              {t('Sections with the same tab share it. A section with no fields is dropped.')}
            </Text>
          )}
        </>
      )}
    </DraftForm>
  );
}

export function LayoutEditor({
  table,
  address,
  opensOn,
}: {
  table: TableDesign;
  address: ViewAddress;
  opensOn: Screen;
}) {
  const [screen, setScreen] = useState(opensOn);
  const layout = table.layouts[screen];
  return (
    <>
      <SegmentedControl
        fullWidth
        size="xs"
        mb="sm"
        aria-label={t('Layout')}
        data={[
          { value: 'edit', label: t('Form') },
          { value: 'read', label: t('Record page') },
        ]}
        value={screen}
        onChange={(value) => setScreen(value === 'read' ? 'read' : 'edit')}
      />
      {layout ? (
        <Sections key={screen} address={address} screen={screen} layout={layout} table={table} />
      ) : (
        <Text size="sm" c="dimmed">
          {t('This table has no such screen.')}
        </Text>
      )}
    </>
  );
}
