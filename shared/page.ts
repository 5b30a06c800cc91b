import type { Diagnostic } from './diagnostics.ts';

/** A text, or one for each plural form of its language: `one`, `few`, `other`... */
export type Phrase = string | Partial<Record<Intl.LDMLPluralRule, string>>;

/** Translations by their English text. `{name}` stands for a value. */
export type Phrases = Record<string, Phrase>;

export const PAGE_GLOBAL = 'backdeskPage';

export type PartKind = 'screen' | 'cell' | 'field' | 'filter' | 'button' | 'page' | 'widget' | 'slot' | 'setup';

/** One of a site's `.tsx` files. */
export interface Part {
  kind: PartKind;
  /** What it is registered as. */
  name: string;
  /** A page's title, or a slot's name. */
  title?: string;
  component?: string;
  view?: string;
}

/** Its compiled files, by their addresses under the base path; or why there are none. */
export interface BuiltPart extends Part {
  script?: string;
  styles?: string[];
  error?: string;
}

/** What `backdesk dev` tells an open page after a change. */
export interface SiteNews {
  parts: BuiltPart[];
  /** Goes up each time that the XML and classes are loaded again. */
  loads: number;
  problems: Diagnostic[];
}

/** What the page needs before its first request. The route /page.js sets it as a global. */
export interface PageSettings {
  /** The language of the panel's own texts. */
  language: string;
  /** The language that the signed-in user has chosen, if any. */
  chosenLanguage: string | null;
  /** The languages that there are phrases for. */
  languages: string[];
  phrases: Phrases;
  color: string;
  hasLogo: boolean;
  parts: BuiltPart[];
  /** The site's files are being watched. */
  watching?: boolean;
}

/** What a site's `.tsx` files import from the panel itself, and the name of each one's entry in our build. */
export const sharedModules = {
  'backdesk/client': 'client',
  react: 'react',
  'react/jsx-runtime': 'jsx-runtime',
  'react-dom': 'react-dom',
  '@mantine/core': 'mantine-core',
  '@mantine/hooks': 'mantine-hooks',
};

export const slotNames = [
  'browse.top',
  'browse.bottom',
  'edit.top',
  'edit.bottom',
  'read.top',
  'read.bottom',
  'sidebar.bottom',
] as const;
export type SlotName = (typeof slotNames)[number];
