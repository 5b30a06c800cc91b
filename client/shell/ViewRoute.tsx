import { createElement, type ComponentType } from 'react';
import { useParams, useSearchParams, type Params } from 'react-router';
import type { ScreenTask, ViewAddress } from '../../shared/metadata.ts';
import { useView } from '../api/hooks.ts';
import { pages, screenName, screens } from '../registries/registries.ts';
import { Contained } from '../ui/Contained.tsx';
import type { ScreenProps } from '../app/view.ts';
import { NotFoundScreen } from './RouteStates.tsx';

export function addressOf({ component = '', view = '' }: Params): ViewAddress {
  return { component, view };
}

/** Hands the view and the record that the URL names to the site's own screen for them, or else to ours. */
export function ViewRoute({ task, screen }: { task: ScreenTask; screen: ComponentType<ScreenProps> }) {
  const view = useView(addressOf(useParams()), task);
  const [params] = useSearchParams();
  const id = task === 'edit' || task === 'read' ? params.get('id') : undefined;
  if (id === null) return <NotFoundScreen />;
  const chosen = screens.get(screenName(view.address, task)) ?? screen;
  // The key keeps one view's selection or typed work from leaking into the next.
  return createElement(chosen, { key: JSON.stringify([view.address, task, id]), view, id });
}

export function PageRoute() {
  const found = pages.get(useParams().name);
  if (!found) return <NotFoundScreen />;
  return (
    <Contained part={found}>
      <found.Page />
    </Contained>
  );
}
