import { statSync } from 'node:fs';
import path from 'node:path';
import type { Diagnostic } from '../../shared/diagnostics.ts';
import type { Phrase, Phrases } from '../../shared/page.ts';
import { isRecord } from '../../shared/values.ts';
import { messageOf } from '../common/errors.ts';
import { filesIn } from '../common/files.ts';
import { quoted } from '../common/naming.ts';
import { packageRoot } from '../common/version.ts';
import { FileError } from '../config/diagnostics.ts';
import { positionIn, readTextFile } from '../config/text-file.ts';

const MOST_BYTES = 5 * 1024 * 1024;

export const isLanguageTag = (text: string): boolean => /^[a-z]{2,3}(-[A-Za-z\d]{2,8})*$/.test(text);

export const sitePhrasesFolder = (site: string): string => path.join(site, 'language');

/** Ours, then the site's, which are laid over them. */
function phraseFilesOf(site: string): { tag: string; file: string }[] {
  return [path.join(packageRoot, 'languages'), sitePhrasesFolder(site)].flatMap((folder) =>
    filesIn(folder).flatMap((file) => {
      const tag = path.basename(file, '.json');
      return file.endsWith('.json') && isLanguageTag(tag) ? [{ tag, file: path.join(folder, file) }] : [];
    }),
  );
}

const isPhrase = (value: unknown): value is Phrase =>
  typeof value === 'string' || (isRecord(value) && Object.values(value).every((form) => typeof form === 'string'));

function parse(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const offset = Number(/position (\d+)/.exec(messageOf(error))?.[1] ?? 0);
    throw new FileError(positionIn(file, text, offset), `This is not JSON: ${messageOf(error)}.`);
  }
}

export function readPhrases(file: string): Phrases {
  const json = parse(file, readTextFile(file, MOST_BYTES));
  if (!isRecord(json))
    throw new FileError({ file }, 'A language file holds one object, of translations by their English text.');
  return Object.fromEntries(
    Object.entries(json).map(([text, phrase]) => {
      if (isPhrase(phrase)) return [text, phrase];
      throw new FileError({ file }, `The translation of ${quoted(text)} must be a text, or an object of plural forms.`);
    }),
  );
}

/** Every load of the page asks for them. */
const lastRead = new Map<string, { stamp: string; phrases: [string, Phrase][] }>();

/** The translations that a file has filled in. A faulty file has none. */
function phrasesIn(file: string, onError: (error: FileError) => void): [string, Phrase][] {
  try {
    const { mtimeMs, size } = statSync(file, { throwIfNoEntry: false }) ?? {};
    const [stamp, known] = [`${mtimeMs} ${size}`, lastRead.get(file)];
    if (known?.stamp === stamp) return known.phrases;
    const phrases = Object.entries(readPhrases(file)).filter(([, phrase]) => phrase !== '');
    lastRead.set(file, { stamp, phrases });
    return phrases;
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    onError(error);
    return [];
  }
}

export function phraseProblems(site: string): Diagnostic[] {
  const problems: Diagnostic[] = [];
  for (const { file } of phraseFilesOf(site)) phrasesIn(file, ({ diagnostic }) => problems.push(diagnostic));
  return problems;
}

/** The phrases of `de-CH` lie over those of `de`. With neither, those of `de-DE` will do; with none at all, English. */
export function phrasesFor(
  site: string,
  wanted: string,
  onError: (error: FileError) => void,
): { language: string; phrases: Phrases; languages: string[] } {
  const [base, all] = [wanted.split('-')[0], phraseFilesOf(site)];
  const kin = all.filter(({ tag }) => tag.split('-')[0] === base);
  const near = [base, wanted].flatMap((each) => kin.filter(({ tag }) => tag === each));
  const files = near.length > 0 ? near : kin.filter(({ tag }) => tag === kin[0]?.tag);
  const entries = files.flatMap(({ file }) => phrasesIn(file, onError));
  return {
    language: files.at(-1)?.tag ?? 'en',
    phrases: Object.fromEntries(entries),
    languages: all.map(({ tag }) => tag),
  };
}
