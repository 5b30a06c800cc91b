import path from 'node:path';
import { filesIn, foldersIn } from '../common/files.ts';
import { pluralOf } from '../common/naming.ts';
import { version } from '../common/version.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { Side } from '../config/fof-settings.ts';
import { childOf, readXmlFile, type XmlElement, type XmlLimits } from '../config/xml.ts';
import { isMerging } from '../forms/form-merge.ts';
import type { FormKind } from '../forms/scaffold.ts';
import type { ComponentFolders } from './folders.ts';

const [major, minor] = version.split('.');

/** Strongest first. Joomla's are honoured as for 3.9. */
const versionSuffixes = [`.v${major}_${minor}`, `.v${major}`, '.j39', '.j3', ''];

export const defaultLayouts: Record<FormKind, string> = { browse: 'default', edit: 'form', read: 'item' };

export function kindOfForm(form: XmlElement): FormKind {
  const { type } = form.attributes;
  return type === 'browse' || childOf(form, 'headerset') ? 'browse' : type === 'read' ? 'read' : 'edit';
}

/** A place where each view may have a folder of templates. */
interface Root {
  parent: string;
  inside: string;
  names: string[];
}

/** Finds a component's forms in FOF's order of folders. */
export class Templates {
  readonly #roots: Root[];
  readonly #shared: string[];
  readonly #own: string;
  readonly #limits: XmlLimits;

  constructor(folders: ComponentFolders, sides: Side[], limits: XmlLimits) {
    const [side = 'backend'] = sides;
    const root = (parent: string, inside = ''): Root => ({ parent, inside, names: foldersIn(parent) });
    this.#own = folders[side];
    this.#limits = limits;
    this.#roots = [
      root(side === 'backend' ? folders.overrides : path.join(folders.overrides, 'frontend')),
      ...sides.flatMap((each) => [
        root(path.join(folders[each], 'ViewTemplates')),
        root(path.join(folders[each], 'View'), 'tmpl'),
      ]),
      root(path.join(this.#own, 'views'), 'tmpl'),
    ];
    this.#shared = ['Model/forms', 'models/forms'].map((folder) => path.join(this.#own, folder));
  }

  /** The views that have a form, by the name of their folder. */
  viewNames({ withOverrides = true } = {}): string[] {
    const hasForm = ({ parent, inside }: Root, name: string) =>
      filesIn(path.join(parent, name, inside)).some((file) => /^form\..*\.xml$/.test(file));
    return this.#roots.slice(withOverrides ? 0 : 1).flatMap((root) => root.names.filter((name) => hasForm(root, name)));
  }

  /** The folders that are a view's own, without their `tmpl`: its exact name first, then the plural, then the singular. */
  foldersOf(view: string, isMeant: (name: string) => boolean): { folder: string; inside: string }[] {
    const rank = (name: string) => (name === view ? 0 : pluralOf(name) === name ? 1 : 2);
    return this.#roots.flatMap(({ parent, inside, names }) =>
      names
        .filter(isMeant)
        .toSorted((one, other) => rank(one) - rank(other))
        .map((name) => ({ folder: path.join(parent, name), inside })),
    );
  }

  /** Where a view's templates are sought, strongest first. `templatePath` is the view option that names a folder of its own. */
  #searched(view: string, isMeant: (name: string) => boolean, templatePath: string | undefined): string[] {
    const own = this.foldersOf(view, isMeant).map(({ folder, inside }) => path.join(folder, inside));
    const isOverride = (folder: string) => path.dirname(folder) === this.#roots[0]?.parent;
    const extra = templatePath === undefined ? [] : [path.resolve(this.#own, templatePath)];
    return [...own.filter(isOverride), ...extra, ...own.filter((each) => !isOverride(each))];
  }

  /** A view's forms by layout: the strongest that is whole, and those that merge with it, weakest first. */
  formsOf(
    view: string,
    isMeant: (name: string) => boolean,
    templatePath: string | undefined,
    diagnostics: Diagnostics,
  ) {
    const folders = this.#searched(view, isMeant, templatePath);
    const [forms, merging] = [new Map<string, XmlElement>(), new Map<string, XmlElement[]>()];
    for (const { file, layout } of layoutsIn([...new Set([...folders, ...this.#shared])], 'form\\.', 'xml')) {
      const form = forms.has(layout) ? undefined : diagnostics.attempt(() => readXmlFile(file, this.#limits));
      if (form && form.name !== 'form')
        diagnostics.stop(form.at, `The root element must be <form>, not <${form.name}>.`);
      if (form && isMerging(form)) merging.set(layout, [form, ...(merging.get(layout) ?? [])]);
      else if (form) forms.set(layout, form);
    }
    return { forms, merging };
  }

  /** Its `.tsx` files, the same way. */
  scriptsOf(view: string, isMeant: (name: string) => boolean, templatePath: string | undefined): Map<string, string> {
    const files = layoutsIn(this.#searched(view, isMeant, templatePath), '', 'tsx');
    return new Map(files.toReversed().map(({ layout, file }) => [layout, file]));
  }
}

/** The templates of one kind, strongest first: by folder, then by version suffix. */
function layoutsIn(folders: string[], prefix: string, ending: string) {
  const pattern = new RegExp(`^${prefix}(.+?)(\\.(?:j\\d+|v\\d+(?:_\\d+)?))?\\.${ending}$`);
  return folders.flatMap((folder) =>
    filesIn(folder)
      .flatMap((file) => {
        const [, layout, suffix = ''] = pattern.exec(file) ?? [];
        return layout && versionSuffixes.includes(suffix)
          ? [{ file: path.join(folder, file), layout, rank: versionSuffixes.indexOf(suffix) }]
          : [];
      })
      .toSorted((one, other) => one.rank - other.rank),
  );
}
