import { readFileSync } from 'node:fs';
import path from 'node:path';
import { NotFoundError, SetupError } from '../common/errors.ts';
import { quoted, suggest } from '../common/naming.ts';
import { packageRoot } from '../common/version.ts';
import type { Area } from '../component/component.ts';
import { defaultLayouts } from '../component/templates.ts';
import { readTextFile } from '../config/text-file.ts';
import { formatXml } from '../config/xml-writer.ts';
import type { ViewDefinition } from '../controller/controller.ts';
import type { FormKind } from '../forms/scaffold.ts';
import { writeUnlessEdited, type Written } from './scaffold.ts';

const ourScreens: Record<FormKind, string> = {
  browse: 'BrowseScreen.tsx',
  edit: 'EditScreen.tsx',
  read: 'ReadScreen.tsx',
};

function kindOf(view: ViewDefinition, layout: string): FormKind {
  const usual = (['browse', 'edit', 'read'] as const).map((kind) => ({ kind, layout: defaultLayouts[kind] }));
  const all = [...usual, ...view.layouts];
  const kind = all.find((each) => each.layout === layout)?.kind;
  if (kind && view.form(kind, layout)) return kind;
  const names = new Set(all.filter((each) => view.form(each.kind, each.layout)).map((each) => each.layout));
  throw new NotFoundError(`${view.name} has no layout ${quoted(layout)}. It has ${[...names].join(', ') || 'none'}.`);
}

/** The form's own file, comments and all; or what the scaffolding would have written. */
function xmlOf(view: ViewDefinition, kind: FormKind, layout: string): string {
  const form = view.form(kind, layout);
  if (!form?.at) return form ? formatXml(form) : '';
  // It is written as UTF-8, whatever it was saved in.
  return readTextFile(form.at.file, Infinity).replace(/^(\s*<\?xml[^>]*encoding\s*=\s*["'])[^"']+/, '$1UTF-8');
}

/** The component's own `.tsx`, or else the very file that our screen is built from. */
function scriptOf(view: ViewDefinition, kind: FormKind, layout: string, folder: string): string {
  if (layout !== defaultLayouts[kind])
    throw new SetupError(`Only the layouts ${Object.values(defaultLayouts).join(', ')} have a screen to copy as .tsx.`);
  const own = view.scripts.get(kind);
  if (!own)
    return readFileSync(path.join(packageRoot, 'client', 'screens', ourScreens[kind]), 'utf8').replace(
      "'../index.ts'",
      "'backdesk/client'",
    );
  // What it imports stays where it is.
  return readFileSync(own, 'utf8').replace(
    /((?:from|import)\s*\(?\s*['"])(\.\.?\/[^'"]*)/g,
    (_whole, lead: string, relative: string) => {
      const moved = path.relative(folder, path.resolve(path.dirname(own), relative)).replaceAll(path.sep, '/');
      return lead + (moved.startsWith('../') ? moved : `./${moved}`);
    },
  );
}

/** Copies the screen `com_x/View/layout` into overrides/, where it takes the original's place. */
export function eject(area: Area, screen: string, { tsx = false, force = false }): Written {
  const [name = '', viewName = '', layout = defaultLayouts.browse, ...rest] = screen.split('/');
  const component = area.components.get(name);
  if (!component || rest.length > 0)
    throw new NotFoundError(
      `There is no component ${quoted(name)}. Name a screen as in ${[...area.components.keys()][0]}/View/default.`,
    );
  const view = component.views.find(viewName);
  if (!view)
    throw new NotFoundError(`${name} has no view ${quoted(viewName)}.${suggest(viewName, component.views.names())}`);
  const [kind, folder] = [kindOf(view, layout), path.join(component.folders.overrides, view.name)];
  return tsx
    ? writeUnlessEdited(path.join(folder, `${layout}.tsx`), scriptOf(view, kind, layout, folder), force)
    : writeUnlessEdited(path.join(folder, `form.${layout}.xml`), xmlOf(view, kind, layout), force);
}
