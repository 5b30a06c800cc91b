import { Button, Group, List, NativeSelect, Select, SimpleGrid, Text, ThemeIcon, Title } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconCheck, IconEye, IconHelpCircle, IconX } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useSearchParams } from 'react-router';
import type { Asset, AssetsReply, WhyReply } from '../../shared/accounts.ts';
import { assetsQuery, userQuery, usersQuery, whyQuery } from '../api/access.ts';
import { Loaded } from '../ui/Loaded.tsx';
import { Notice } from '../ui/Notice.tsx';
import { Page, Panel } from '../ui/Page.tsx';
import { assetIn, AssetPicker } from './AssetPicker.tsx';
import { received, t } from '../app/translate.ts';
import { usePreview } from './usePreview.ts';

const SEARCH_DELAY_MS = 200;

export function WhyScreen() {
  const [params] = useSearchParams();
  const userId = params.get('user');
  const assets = useQuery(assetsQuery);
  const preview = usePreview();
  const previewButton = (
    <Button
      variant="default"
      leftSection={<IconEye size={16} aria-hidden />}
      disabled={userId === null}
      onClick={() => preview(Number(userId))}
    >
      {t('Preview as this user')}
    </Button>
  );
  return (
    <Page
      title={t('Why?')}
      lead={t('Find the rule that lets a user do something, or stops them.')}
      actions={previewButton}
    >
      <Loaded query={assets}>{(data) => <Inquiry assets={data} />}</Loaded>
    </Page>
  );
}

function Inquiry({ assets }: { assets: AssetsReply }) {
  const [params, setParams] = useSearchParams();
  const wanted = assetIn(params);
  const component = assets.components.find(({ name }) => name === wanted.component) ?? assets.components[0];
  const view = component?.views.find(({ name }) => name === wanted.view) ?? component?.views[0];
  const tasks = view?.tasks ?? [];
  const asset: Asset = { component: component?.name, view: view?.name, record: wanted.record };
  const user = params.get('user') ?? undefined;
  const task = tasks.find((name) => name === params.get('task')) ?? tasks[0] ?? '';
  const question = { ...asset, user, task };
  const answer = useQuery({ ...whyQuery(question), enabled: user !== undefined && view !== undefined });

  function ask(next: typeof question) {
    const parts = Object.entries(next).flatMap(([name, text]): [string, string][] =>
      text === undefined ? [] : [[name, text]],
    );
    setParams(parts, { replace: true });
  }

  return (
    <>
      <Panel p="md">
        <SimpleGrid cols={{ base: 1, xs: 2, lg: 5 }}>
          <UserPicker id={user} onChange={(id) => ask({ ...question, user: id })} />
          <AssetPicker assets={assets} asset={asset} needsView onChange={(next) => ask({ ...next, user, task })} />
          <NativeSelect
            label={t('Task')}
            data={tasks}
            value={task}
            onChange={({ target }) => ask({ ...question, task: target.value })}
          />
        </SimpleGrid>
      </Panel>
      <Panel>
        {answer.isEnabled ? (
          <Loaded query={answer}>{(reply) => <Answer {...reply} />}</Loaded>
        ) : (
          <Notice
            icon={IconHelpCircle}
            title={t('Choose a user')}
            description={t('The rules that apply to them appear here.')}
          />
        )}
      </Panel>
    </>
  );
}

function UserPicker({ id, onChange }: { id: string | undefined; onChange: (id: string | undefined) => void }) {
  const current = useQuery({ ...userQuery(id ?? ''), enabled: id !== undefined }).data;
  const [typed, setTyped] = useState('');
  const [search] = useDebouncedValue(typed === current?.username ? '' : typed, SEARCH_DELAY_MS);
  const found = useQuery(usersQuery(search)).data?.users ?? [];
  const toOptions = (users: typeof found) => users.map((user) => ({ value: String(user.id), label: user.username }));
  return (
    <Select
      label={t('User')}
      placeholder={t('Type to search')}
      searchable
      allowDeselect={false}
      data={toOptions(current && !found.some((user) => user.id === current.id) ? [current, ...found] : found)}
      filter={() => toOptions(found)}
      nothingFoundMessage={t('Nobody found.')}
      searchValue={typed}
      onSearchChange={setTyped}
      value={id ?? null}
      onChange={(value) => onChange(value ?? undefined)}
    />
  );
}

function Answer({ allowed, steps }: WhyReply) {
  const Glyph = allowed ? IconCheck : IconX;
  return (
    <section aria-label={t('Answer')} aria-live="polite">
      <Group gap="sm" p="lg" pb="sm">
        <ThemeIcon color={allowed ? 'teal' : 'red'} variant="light" radius="xl">
          <Glyph size={17} aria-hidden />
        </ThemeIcon>
        <Title order={2} fz="lg">
          {allowed ? t('Allowed') : t('Refused')}
        </Title>
      </Group>
      <List type="ordered" size="sm" spacing={6} px={44} pb="lg">
        {steps.map((step, index) => (
          <List.Item key={index}>
            <Text span inherit fw={index === steps.length - 1 ? 600 : undefined}>
              {received(step)}
            </Text>
          </List.Item>
        ))}
      </List>
    </section>
  );
}
