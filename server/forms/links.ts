import type { Template } from '../../shared/metadata.ts';
import type { XmlElement } from '../config/xml.ts';
import { formatPath } from '../orm/paths.ts';
import type { FormContext, SiteFacts } from './form-context.ts';

/** A path inside the panel, or an address whose scheme cannot run code. */
export const isSafeLink = (href: string): boolean => /^(https?:\/\/|mailto:|tel:|\/(?![/\\]))[^\s\\]*$/i.test(href);

/**
 * Splits text at `[ITEM:ID]`, `[ITEM:<COLUMN>]` and their kin. `columns` are those that may be shown, and
 * `ownPath` is the field's own value. An unknown placeholder stays as it is written.
 */
export function parsePlaceholders(text: string, columns: readonly string[], ownPath = '$id'): Template {
  const pieces = text.split(/(\[[A-Z]+(?::[^[\]]{1,200})?\])/).flatMap((piece): Template => {
    const column = columns.find((name) => piece === `[ITEM:${name.toUpperCase()}]`);
    if (piece === '[ITEM:ID]') return [{ path: '$id' }];
    if (piece === '[USER:ID]' || piece === '[RELATION:ID]') return [{ path: ownPath }];
    if (column !== undefined) return [{ path: formatPath(column) }];
    // There is no menu item, and the CSRF token never travels in an address.
    return piece === '[ITEMID]' || piece === '[TOKEN]' ? [] : [piece];
  });
  return pieces.filter((piece) => piece !== '');
}

export function placeholdersIn({ gate }: FormContext, text: string, ownPath?: string): Template {
  return parsePlaceholders(
    text,
    gate.readableColumns().map(({ name }) => name),
    ownPath,
  );
}

/** The panel's route for the parameters of an `index.php` address. A record's id is left for the caller to append. */
export function routeOf(
  parameters: URLSearchParams,
  site: Pick<SiteFacts, 'findView'>,
  component: string,
): { route: string; id?: string } | undefined {
  const found = site.findView(parameters.get('option') ?? component, parameters.get('view') ?? '');
  if (!found) return undefined;
  const base = `/${found.component}/${encodeURIComponent(found.view)}`;
  const id = ['id', 'cid[]', 'cid[0]', ...found.key].map((name) => parameters.get(name)).find(Boolean);
  const task = parameters.get('task');
  if (id && task !== 'add' && task !== 'browse')
    return { route: `${base}/${task === 'read' ? 'read' : 'edit'}?id=`, id };
  return { route: task === 'add' ? `${base}/new` : base };
}

export function parametersIn(url: string): URLSearchParams | undefined {
  const query = /^\/?(?:administrator\/)?index\.php\?(.*)$/s.exec(url.trim())?.[1];
  return query === undefined ? undefined : new URLSearchParams(query);
}

/** A `url` attribute as a link; `record` where it opens the row itself. */
export function linkOf(
  form: FormContext,
  element: XmlElement,
  url: string,
  ownPath?: string,
): Template | 'record' | undefined {
  const { entity } = form.gate.root;
  const parameters = parametersIn(url);
  if (!parameters) {
    // The scheme must be written out, so that no value can supply one.
    if (isSafeLink(url.replace(/\[[^\]]*\]/g, 'x')) && !url.startsWith('/[')) return placeholdersIn(form, url, ownPath);
    form.diagnostics.warn(
      element.at,
      'This link is left out. Start it with index.php?, a slash, http://, https://, mailto: or tel:.',
    );
    return undefined;
  }
  const target = routeOf(parameters, form.site, entity.component);
  if (!target)
    form.diagnostics.warn(
      element.at,
      `This link is left out: ${parameters.get('option') ?? entity.component} has no view "${parameters.get('view')}" with a table.`,
    );
  const own = form.addressOf(entity);
  const ownRoute = own && `/${own.component}/${encodeURIComponent(own.view)}/edit?id=`;
  if (target?.route === ownRoute && target?.id === '[ITEM:ID]') return 'record';
  const id = placeholdersIn(form, target?.id ?? '', ownPath).map((piece) =>
    typeof piece === 'string' ? encodeURIComponent(piece) : piece,
  );
  return target && [target.route, ...id];
}
