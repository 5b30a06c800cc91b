import type { Phrase } from '../../shared/page.ts';
import { locale } from '../format/locale.ts';
import { page } from './page.ts';

type Values = Record<string, string | number>;

const PLACEHOLDER = /\{(\w+)\}/g;
const phrases = new Map(Object.entries(page.phrases));
const pluralRules = new Intl.PluralRules(page.language);
const wholeNumbers = new Intl.NumberFormat(locale);

function fill(text: string, values: Values = {}): string {
  return text.replace(PLACEHOLDER, (whole, name: string) => {
    const value = values[name];
    return typeof value === 'number' ? wholeNumbers.format(value) : (value ?? whole);
  });
}

function formOf(phrase: Phrase | undefined, count = 2): string | undefined {
  return (typeof phrase === 'object' ? (phrase[pluralRules.select(count)] ?? phrase.other) : phrase) || undefined;
}

/** An English text in the user's language, with each `{name}` filled in. */
export function t(text: string, values?: Values): string {
  return fill(formOf(phrases.get(text)) ?? text, values);
}

/** The same for a text that depends on `{count}`. Its translations go by the second text. */
export function plural(count: number, one: string, other: string, values?: Values): string {
  return fill(formOf(phrases.get(other), count) ?? (count === 1 ? one : other), { count, ...values });
}

let patterns: { pattern: RegExp; text: string }[] | undefined;

/** The server's messages come in English with their values in place, so their phrases, which number those, are matched. */
export function received(message: string): string {
  if (phrases.has(message)) return t(message);
  patterns ??= [...phrases.keys()]
    .filter((text) => text.includes('{0}'))
    .toSorted((one, other) => other.length - one.length)
    .map((text) => {
      const pattern = text.replace(/[.*+?^$()|[\]\\]/g, '\\$&').replace(/\{\d+\}/g, '(.*?)');
      return { text, pattern: new RegExp(`^${pattern.replace(/[{}]/g, '\\$&')}$`, 's') };
    });
  for (const { pattern, text } of patterns) {
    const found = pattern.exec(message)?.slice(1);
    if (found) return t(text, Object.fromEntries(found.entries()));
  }
  return message;
}

/** A title as it stands inside a sentence. German keeps its capitals. */
export function inSentence(noun: string): string {
  return page.language.startsWith('de') ? noun : noun.toLowerCase();
}
