import { lazy, useSyncExternalStore, type ComponentType, type FunctionComponent } from 'react';
import { slotNames, type BuiltPart, type PartKind } from '../../shared/page.ts';
import { basePath } from '../app/paths.ts';
import { received } from '../app/translate.ts';
import { filterTypes } from '../browse/filters/registry.ts';
import { cellTypes } from '../cells/registry.ts';
import { fieldTypes, pages, screens, slots, widgets } from '../registries/registries.ts';
import { toolbarButtons } from '../toolbar/buttons.tsx';
import { Contained } from '../ui/Contained.tsx';
import { createSignal } from '../ui/signal.ts';

type Drawn = ComponentType<object>;

const keyOf = ({ kind, name }: BuiltPart) => `${kind} ${name}`;
const filesOf = ({ script, styles, error }: BuiltPart) => JSON.stringify([script, styles, error]);
const loaded = new Map<string, { files: string; Current: Drawn; links: HTMLLinkElement[] }>();
const { subscribe, notify } = createSignal();

/** What a part's file exports is the site's own word, so it has no type here. */
async function load({ script, styles = [], error }: BuiltPart, links: HTMLLinkElement[] = []) {
  if (script === undefined) throw new Error(error);
  links.push(...styles.map((href) => Object.assign(document.createElement('link'), { rel: 'stylesheet', href })));
  const styled = links.map(
    (link) => new Promise((settle) => document.head.append(Object.assign(link, { onload: settle, onerror: settle }))),
  );
  const [exported] = await Promise.all([import(/* @vite-ignore */ `${basePath}/${script}`), ...styled]);
  return exported;
}

function prepare(part: BuiltPart) {
  const earlier = loaded.get(keyOf(part));
  if (earlier?.files === filesOf(part)) return;
  for (const link of earlier?.links ?? []) link.remove();
  const links: HTMLLinkElement[] = [];
  loaded.set(keyOf(part), { files: filesOf(part), Current: lazy(() => load(part, links)), links });
}

/** Stands for a part in the registries. It fetches the code when first drawn, and again after `swapParts`. */
function standIn(part: BuiltPart): FunctionComponent<object> {
  prepare(part);
  return function Part(props) {
    const Current = useSyncExternalStore(subscribe, () => loaded.get(keyOf(part))?.Current);
    return (
      Current && (
        <Contained part={Current}>
          <Current {...props} />
        </Contained>
      )
    );
  };
}

const installers: Record<PartKind, (part: BuiltPart) => unknown> = {
  screen: (part) => screens.register(part.name, standIn(part)),
  cell: (part) => cellTypes.register(part.name, { View: standIn(part) }),
  field: (part) => fieldTypes.register(part.name, { Input: standIn(part) }),
  button: (part) => toolbarButtons.register(part.name, standIn(part)),
  widget: (part) => widgets.register(part.name, standIn(part)),
  page: (part) =>
    pages.register(part.name, {
      title: received(part.title ?? part.name),
      component: part.component,
      Page: standIn(part),
    }),
  slot(part) {
    const slot = slotNames.find((name) => name === part.title);
    if (slot)
      slots.register(part.name, { slot, only: { component: part.component, view: part.view }, Content: standIn(part) });
  },
  // These two are code rather than components, and are needed before anything is drawn.
  filter: async (part) => filterTypes.register(part.name, (await load(part)).default),
  setup: load,
};

/** Registers a site's `.tsx` files. One that fails to load is reported, and costs only itself. */
export async function installParts(parts: BuiltPart[]): Promise<void> {
  await Promise.all(parts.map(async (part) => Promise.resolve(installers[part.kind](part)).catch(console.error)));
}

/** Redraws the components whose code has changed. It gives false where only a reload of the page will do. */
export function swapParts(before: BuiltPart[], after: BuiltPart[]): boolean {
  const fixed = (parts: BuiltPart[]) =>
    JSON.stringify(parts.map((part) => [keyOf(part), loaded.has(keyOf(part)) || filesOf(part)]));
  if (fixed(before) !== fixed(after)) return false;
  for (const part of after) if (loaded.has(keyOf(part))) prepare(part);
  notify();
  return true;
}
