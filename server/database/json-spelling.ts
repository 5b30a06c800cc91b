// JSON that is edited passes through JavaScript, which knows neither 10.00 nor 1234567890123456789, and which puts the
// keys that look like integers first.
import { isLongNumber } from '../../shared/json-numbers.ts';
import { isJsonObject, type Json } from '../../shared/values.ts';
import { remembered } from '../common/lists.ts';
import { ValueError } from './values.ts';

const TOKENS = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*|[{}[\],:]/gs;

/** What parsing a JSON text loses. A place is the list of keys and indexes that lead to a value. */
interface Spelling {
  numbers: Map<string, string>;
  keys: Map<string, string[]>;
  /** They travel as text. */
  longNumbers: Set<string>;
  /** The places at which digits really were text. */
  digitTexts: Set<string>;
}

function spellingOf(json: string): Spelling {
  const spelling: Spelling = { numbers: new Map(), keys: new Map(), longNumbers: new Set(), digitTexts: new Set() };
  const path: (string | number)[] = [];
  let previous = '';
  for (const token of json.match(TOKENS) ?? []) {
    const last = path.at(-1);
    if (token === '{' || token === '[') path.push(token === '[' ? 0 : '');
    else if (token === '}' || token === ']') path.pop();
    else if (token === ',' && typeof last === 'number') path.splice(-1, 1, last + 1);
    else if (token.startsWith('"') && typeof last === 'string' && previous !== ':') {
      const key: string = JSON.parse(token);
      remembered(spelling.keys, JSON.stringify(path.slice(0, -1)), (): string[] => []).push(key);
      path.splice(-1, 1, key);
    } else if (/^"-?\d/.test(token)) spelling.digitTexts.add(JSON.stringify(path));
    else if (/^[-\d]/.test(token) && token !== String(Number(token))) {
      spelling.numbers.set(JSON.stringify(path), token);
      if (isLongNumber(token)) spelling.longNumbers.add(token);
    }
    previous = token;
  }
  return spelling;
}

function inOrderOf(earlier: string[] | undefined, keys: string[]): string[] {
  if (!earlier || !keys.some((key) => /^\d+$/.test(key))) return keys;
  const present = new Set(keys);
  return [...new Set([...earlier.filter((key) => present.has(key)), ...keys])];
}

function write(value: Json, path: (string | number)[], spelling: Spelling): string {
  const place = JSON.stringify(path);
  if (Array.isArray(value)) return `[${value.map((item, index) => write(item, [...path, index], spelling)).join()}]`;
  if (isJsonObject(value)) {
    const keys = inOrderOf(spelling.keys.get(place), Object.keys(value));
    return `{${keys.map((key) => `${JSON.stringify(key)}:${write(value[key] ?? null, [...path, key], spelling)}`).join()}}`;
  }
  if (typeof value === 'string' && spelling.longNumbers.has(value) && !spelling.digitTexts.has(place)) return value;
  if (typeof value !== 'number') return JSON.stringify(value);
  const spelt = spelling.numbers.get(place);
  if (spelt !== undefined && Number(spelt) === value) return spelt;
  const rounded = [...spelling.longNumbers].find((number) => Number(number) === value && String(value).length > 15);
  if (rounded) throw new ValueError(`Saving would round the number ${rounded}. Write it in quotes, or remove it.`);
  return JSON.stringify(value);
}

/** The value as text, in which all that has stayed the same is spelt as it was before. */
export function withSpellingOf(before: string, value: Json): string {
  try {
    JSON.parse(before);
  } catch {
    return JSON.stringify(value);
  }
  return write(value, [], spellingOf(before));
}
