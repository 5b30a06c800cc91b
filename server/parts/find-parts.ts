import path from 'node:path';
import type { Part, PartKind } from '../../shared/page.ts';
import type { Area, Component } from '../component/component.ts';
import { placesOf, scriptsIn } from '../component/part-files.ts';
import type { Side } from '../config/fof-settings.ts';
import { humanise } from '../common/naming.ts';

export type PartFile = Part & { file: string };

/** A component's own widgets/ folder, and under it those that its install queued and that are switched on. */
function widgetsOf({ name: component, folders, installed }: Component): PartFile[] {
  const queued = (installed?.extras ?? []).filter(({ kind, enabled }) => kind === 'widget' && enabled);
  const places = [['', folders.root, folders.overrides], ...queued.map(({ name }) => [name, folders.root])];
  return places.flatMap(([extra = '', ...roots]) =>
    [...scriptsIn(...roots.map((root) => path.join(root, 'widgets', extra))).values()].map(({ name, file }) => ({
      kind: 'widget',
      name: [component, extra, name].join('/'),
      component,
      file,
    })),
  );
}

function partsOfComponent(own: Component, side: Side): PartFile[] {
  const { name: component, folders } = own;
  const views = own.views.values();
  const inFolder = (inside: string) => [...scriptsIn(...placesOf(folders, [side], inside)).values()];
  const formParts = (kind: PartKind & ('cell' | 'field' | 'filter')) =>
    [...(views[0]?.parts[kind] ?? [])].map(([type, file]): PartFile => ({ kind, name: `${component}/${type}`, file }));
  const slots = inFolder('Slots').map(({ name, file }): PartFile => {
    // `browse.top.tsx` is for every view, and `Cities.browse.top.tsx` for one.
    const [, view, title] = /^(?:(.+)\.)?(\w+\.\w+)$/.exec(name) ?? [];
    return {
      kind: 'slot',
      name: `${component}/${name}`,
      title,
      component,
      view: view && (own.views.find(view)?.name ?? view),
      file,
    };
  });
  return [
    ...views.flatMap((view) =>
      [...view.scripts].map(([kind, file]): PartFile => ({
        kind: 'screen',
        name: `${component}/${view.name}/${kind}`,
        file,
      })),
    ),
    ...formParts('cell'),
    ...formParts('field'),
    ...formParts('filter'),
    ...inFolder('Toolbar').map(({ name, file }): PartFile => ({ kind: 'button', name, file })),
    ...inFolder('Pages').map(({ name, file }): PartFile => ({
      kind: 'page',
      name,
      title: humanise(name),
      component,
      file,
    })),
    ...slots,
    ...(side === 'backend' ? widgetsOf(own) : []),
  ];
}

/** Every `.tsx` file that the panel of an area loads by itself. Any other is compiled only if one of these imports it. */
export function findParts(siteFolder: string, area: Area): PartFile[] {
  const setup = scriptsIn(path.join(siteFolder, 'overrides')).get('panel');
  return [
    ...[...area.components.values()].flatMap((component) => partsOfComponent(component, area.side)),
    ...(setup ? [{ kind: 'setup' as const, ...setup }] : []),
  ];
}
