// The router draws a new screen in a transition, and tells its hooks nothing until then. Meanwhile the old screen stands.
import { useLayoutEffect, useSyncExternalStore } from 'react';
import { useLocation, type DataRouter, type RouterState } from 'react-router';
import { createSignal } from '../ui/signal.ts';

const { subscribe, notify } = createSignal();
let isLeaving = false;

function setLeaving(value: boolean): void {
  isLeaving = value;
  notify();
}

/** Another record is another screen; another state of one grid is not. */
function destinationOf({ navigation, location }: RouterState): string {
  const { pathname, search } = navigation.location ?? location;
  return `${pathname}?${new URLSearchParams(search).get('id')}`;
}

export function watchLeaving(router: DataRouter): void {
  let last = destinationOf(router.state);
  router.subscribe((state) => {
    if (destinationOf(state) !== last) setLeaving(true);
    last = destinationOf(state);
  });
}

/** Whether the screen that is drawn is about to give way to another. */
export function useIsLeaving(): boolean {
  const { key } = useLocation();
  useLayoutEffect(() => setLeaving(false), [key]);
  return useSyncExternalStore(subscribe, () => isLeaving);
}
