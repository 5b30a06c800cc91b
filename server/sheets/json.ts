import { isJsonObject, type Json } from '../../shared/values.ts';
import { BadRequestError, messageOf } from '../common/errors.ts';
import type { Limits } from '../common/limits.ts';
import { isEmptyCell, pastLimit, rowTooLong, type KeptRows, type Sheet } from './sheet.ts';
import type { TextFile } from './text.ts';

const MOST_KEYS = 2000;
const MOST_LEVELS = 200;

/** How many brackets lie around a record: none on lines of their own, a list's, or a wrapper's and its list's. */
type Level = 0 | 1 | 2;

const invalid = (cause: string) => new BadRequestError(`The file is not valid JSON: ${cause}.`);

/** The text of each value at a level, with the number of its list. It follows brackets and quotes; `JSON.parse` does the rest. */
async function* valuesAt(file: TextFile, level: Level, limits: Limits) {
  const open: string[] = [];
  let [held, list, isFirst, isOver, inText, isEscaped] = ['', 0, true, false, false, false];
  const isInList = () => level > 0 && open.length === level && open.at(-1) === '[';
  const isGathering = () => level === 0 || open[level - 1] === '[';
  for await (const piece of file.pieces()) {
    let start = 0;
    const take = (end: number) => {
      const text = held + piece.slice(start, end);
      [held, start] = ['', end];
      return text.trim();
    };
    for (let index = 0; index < piece.length; index += 1) {
      const char = piece.charAt(index);
      if (inText) {
        inText = isEscaped || char !== '"';
        isEscaped = !isEscaped && char === '\\';
        continue;
      }
      if (isOver && char.trim()) throw invalid('there is more after its end');
      if ((char === ',' || char === ']') && isInList()) {
        const text = take(index);
        if (text || char === ',' || !isFirst) yield { text, list };
        [start, isFirst] = [index + 1, false];
      }
      if (char === '"') inText = true;
      else if (char === '[' || char === '{') {
        if (open.push(char) > MOST_LEVELS) throw invalid(`it is more than ${MOST_LEVELS} levels deep`);
        if (isInList()) [held, start, list, isFirst] = ['', index + 1, list + 1, true];
      } else if (char === ']' || char === '}') {
        if (open.pop() !== (char === ']' ? '[' : '{')) throw invalid(`a ${char} closes nothing`);
        if (open.length === 0 && level === 0) yield { text: take(index + 1), list };
        isOver = open.length === 0 && level > 0;
      }
    }
    held = isGathering() ? held + piece.slice(start) : '';
    if (held.length > limits.bodyBytes) throw rowTooLong(limits);
  }
  if (open.length > 0 || held.trim()) throw invalid('it ends too early');
}

/** The number of the one list of objects in a file that is a single object, if it is such a file. */
async function wrappedList(file: TextFile, limits: Limits): Promise<number | undefined> {
  const holdsObjects = new Map<number, boolean>();
  try {
    for await (const { text, list } of valuesAt(file, 2, limits)) {
      if (holdsObjects.set(list, holdsObjects.get(list) !== false && text.startsWith('{')).size > MOST_KEYS) break;
    }
  } catch (error) {
    if (error instanceof BadRequestError) return undefined;
    throw error;
  }
  const [only, other] = [...holdsObjects].filter(([, holds]) => holds);
  return other ? undefined : only?.[0];
}

function parseEntry(text: string, number: number): Json {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw invalid(`in entry ${number}, ${messageOf(error)}`);
  }
}

/** A list of objects, an object that holds one such list, or an object on each line. A missing key is an absent cell. */
export async function readJson(file: TextFile, rows: KeptRows): Promise<Sheet> {
  const isList = file.head.trimStart().startsWith('[');
  const wrapped = isList ? undefined : await wrappedList(file, rows.limits);
  const keys = new Set<string>();
  let number = 0;
  for await (const { text, list } of valuesAt(file, isList ? 1 : wrapped ? 2 : 0, rows.limits)) {
    if (wrapped && list !== wrapped) continue;
    const record = parseEntry(text, (number += 1));
    if (!isJsonObject(record)) throw new BadRequestError(`Entry ${number} of the JSON is not an object of fields.`);
    for (const key of Object.keys(record)) keys.add(key);
    if (keys.size > MOST_KEYS) throw pastLimit(`The records have more than ${MOST_KEYS} different fields.`);
    // Whole, since the headings are known only at the end.
    rows.keep({ number, cells: [record] }, Object.values(record).every(isEmptyCell));
  }
  const headings = [...keys];
  const cellsOf = (record: Json | undefined) =>
    headings.map((key) => (isJsonObject(record) && Object.hasOwn(record, key) ? record[key] : undefined));
  return {
    format: 'json',
    hasPlainNumbers: true,
    names: [],
    notes: file.notes,
    headings,
    completion: () => (row) => ({ number: row.number, cells: cellsOf(row.cells[0]) }),
  };
}
