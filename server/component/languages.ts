import path from 'node:path';
import { filesUnder } from '../common/files.ts';
import type { Diagnostics } from '../config/diagnostics.ts';
import type { Side } from '../config/fof-settings.ts';
import { readIniFile, type Strings } from '../config/language.ts';
import { Wording } from '../forms/wording.ts';
import type { ComponentFolders } from './folders.ts';

export const FALLBACK_LANGUAGE = 'en-GB';

interface LanguageFile {
  tag: string;
  side: Side;
  isOverride: boolean;
  strings: Strings;
}

/** The language and side of one of a component's ini files, by its path from the component's root. */
export function languageOfFile(component: string, relative: string): { tag: string; side: Side } | undefined {
  const file = relative.replaceAll(path.sep, '/');
  const tag = new RegExp(`(?:^|/)([a-z]{2,3}-[A-Z]{2})[./](?:\\1\\.)?${component}(\\.sys)?\\.ini$`).exec(file)?.[1];
  return tag ? { tag, side: /(^|\/)(backend|admin|administrator)\//.test(file) ? 'backend' : 'frontend' } : undefined;
}

/** A component's language files, wherever its layout keeps them. */
export class Languages {
  readonly #component: string;
  readonly #side: Side;
  readonly #files: LanguageFile[];
  readonly #wordings = new Map<string, Wording>();

  constructor({ name, root, overrides }: ComponentFolders, side: Side, maxBytes: number, diagnostics: Diagnostics) {
    this.#component = name;
    this.#side = side;
    this.#files = [...new Set([root, overrides])].flatMap((folder) =>
      // The menu's few strings come first, so that the main file's win.
      filesUnder(folder, 4)
        .toSorted((one, other) => Number(other.endsWith('.sys.ini')) - Number(one.endsWith('.sys.ini')))
        .flatMap((file) => {
          const language = languageOfFile(name, path.relative(folder, file));
          return language
            ? [{ ...language, isOverride: folder === overrides, strings: readIniFile(file, maxBytes, diagnostics) }]
            : [];
        }),
    );
  }

  get tags(): string[] {
    return [...new Set(this.#files.map(({ tag }) => tag))];
  }

  /** English under the language asked for; within each, the other side under this one, and overrides on top. */
  wording(language: string): Wording {
    const base = (tag: string) => tag.split('-')[0];
    const tag =
      this.tags.find((each) => each === language) ??
      this.tags.find((each) => base(each) === base(language)) ??
      FALLBACK_LANGUAGE;
    const rank = (file: LanguageFile) =>
      Number(file.tag === tag) * 4 + Number(file.isOverride) * 2 + Number(file.side === this.#side);
    const layers = () =>
      this.#files
        .filter((file) => [tag, FALLBACK_LANGUAGE].includes(file.tag))
        .toSorted((one, other) => rank(one) - rank(other));
    const wording =
      this.#wordings.get(tag) ?? new Wording(this.#component, new Map(layers().flatMap(({ strings }) => [...strings])));
    this.#wordings.set(tag, wording);
    return wording;
  }
}
