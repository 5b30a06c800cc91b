// Whether the Design panel is open. All else of it is fetched only then.
import { useQuery } from '@tanstack/react-query';
import { useSyncExternalStore } from 'react';
import { siteQuery } from '../api/queries.ts';
import { createSignal } from '../ui/signal.ts';
import { inStorage } from './storage.ts';

const KEY = 'backdesk:design';
const signal = createSignal();

let isOn = inStorage(() => sessionStorage.getItem(KEY)) === 'on';

export function setDesigning(wanted: boolean): void {
  isOn = wanted;
  inStorage(() => sessionStorage.setItem(KEY, wanted ? 'on' : 'off'));
  signal.notify();
}

export function useDesigning(): boolean {
  const mayDesign = useQuery({ ...siteQuery, enabled: false }).data?.mayDesign === true;
  return useSyncExternalStore(signal.subscribe, () => isOn) && mayDesign;
}
