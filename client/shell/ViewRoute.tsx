import { useSuspenseQuery } from '@tanstack/react-query';
import { useMemo, type ComponentType } from 'react';
import { useParams, useSearchParams, type Params } from 'react-router';
import type { ScreenTask, ViewAddress, ViewMeta } from '../../shared/metadata.ts';
import { viewMetaQuery } from '../api/queries.ts';
import { NotFoundScreen } from './RouteStates.tsx';

export interface View {
  address: ViewAddress;
  meta: ViewMeta;
}

export interface ScreenProps {
  view: View;
  /** The record of an edit or read screen. */
  id?: string;
}

export function addressOf({ component = '', view = '' }: Params): ViewAddress {
  return { component, view };
}

/** Hands a screen the view and the record that the URL names. */
export function ViewRoute({ task, screen: Screen }: { task: ScreenTask; screen: ComponentType<ScreenProps> }) {
  const requested = addressOf(useParams());
  const [params] = useSearchParams();
  const { data: meta } = useSuspenseQuery(viewMetaQuery(requested, task));
  const { component } = requested;
  const view = useMemo(() => ({ address: { component, view: meta.name }, meta }), [component, meta]);
  const id = task === 'edit' || task === 'read' ? params.get('id') : undefined;
  if (id === null) return <NotFoundScreen />;
  // The key keeps one view's selection or typed work from leaking into the next.
  return <Screen key={JSON.stringify([view.address, task, id])} view={view} id={id} />;
}
