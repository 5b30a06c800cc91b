import { useQuery, useSuspenseQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { Description } from '../../shared/description.ts';
import type { ScreenTask, ViewAddress } from '../../shared/metadata.ts';
import type { Item, ListReply, SessionUser } from '../../shared/replies.ts';
import { itemQuery, listQuery, sessionQuery, viewMetaQuery } from './queries.ts';
import { locale } from '../format/locale.ts';
import { page } from '../app/page.ts';
import { plural, t } from '../app/translate.ts';
import type { View } from '../app/view.ts';

/** A view's address, or the same as `com_travel/Cities`. */
export type ViewName = ViewAddress | `${string}/${string}`;

export interface Fetched<Data> {
  /** Missing until it has arrived. It is fetched again after every change. */
  data: Data | undefined;
  error: Error | null;
}

function addressOf(name: ViewName): ViewAddress {
  if (typeof name !== 'string') return name;
  const [component = '', ...view] = name.split('/');
  return { component, view: view.join('/') };
}

/** Any view's metadata, to hand to `useBrowse`, `useEdit`, `useRead` or `useTask`. It suspends until that is there. */
export function useView(name: ViewName, task: ScreenTask = 'browse'): View {
  const { component, view } = addressOf(name);
  const { data: meta } = useSuspenseQuery(viewMetaQuery({ component, view }, task));
  return useMemo(() => ({ address: { component, view: meta.name }, meta }), [component, meta]);
}

/** The matches of an ORM description, as far as the user may see. */
export function useItems(name: ViewName, description: Description = {}): Fetched<ListReply> {
  const { data, error } = useQuery(listQuery(addressOf(name), description));
  return { data, error };
}

export function useItem(name: ViewName, id: string, description: Description = {}): Fetched<Item> {
  const { data, error } = useQuery(itemQuery(addressOf(name), id, description));
  return { data, error };
}

/** Who is signed in, and what they may do in a view, or to one of its records. The server checks again in any case. */
export function usePermissions({ meta }: View): {
  user: SessionUser | undefined;
  can: (task: string, item?: Item) => boolean;
} {
  const user = useQuery({ ...sessionQuery, enabled: false }).data?.user;
  return { user, can: (task, item) => item?.$can[task] ?? meta.acl[task] === true };
}

export function useTranslation() {
  return { t, plural, language: page.language, locale };
}
