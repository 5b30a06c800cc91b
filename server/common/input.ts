import { isRecord, type Json } from '../../shared/values.ts';
import { BadRequestError } from './errors.ts';
import { quoted, suggest } from './naming.ts';

const MAX_JSON_DEPTH = 100;

export function isJson(value: unknown, depth = 0): value is Json {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return true;
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value !== 'object' || depth > MAX_JSON_DEPTH) return false;
  const isPlain = Array.isArray(value) || [Object.prototype, null].includes(Object.getPrototypeOf(value));
  return isPlain && Object.values(value).every((item) => isJson(item, depth + 1));
}

/** An unchecked value that knows its place in a request, so that each complaint can name it. */
export class Input {
  readonly value: unknown;
  readonly place: string;

  constructor(value: unknown, place = '') {
    this.value = value;
    this.place = place;
  }

  static parse(text: string, place: string): Input {
    try {
      return new Input(JSON.parse(text));
    } catch (error) {
      throw new Input(text, place).problem(`This is not JSON: ${error instanceof Error ? error.message : ''}.`);
    }
  }

  get given(): boolean {
    return this.value !== undefined;
  }

  /** Nothing was entered. Zero and false are values. */
  get blank(): boolean {
    const { value } = this;
    if (typeof value === 'string') return value.trim() === '';
    return value === undefined || value === null || (Array.isArray(value) && value.length === 0);
  }

  problem(message: string, code?: string): BadRequestError {
    return new BadRequestError(this.place ? `${this.place}: ${message}` : message, code);
  }

  /** Another value, as if it stood in this place. */
  holding(value: unknown): Input {
    return new Input(value, this.place);
  }

  at(key: string): Input {
    const record = this.record();
    return new Input(Object.hasOwn(record, key) ? record[key] : undefined, this.place ? `${this.place}.${key}` : key);
  }

  record(): Record<string, unknown> {
    if (this.value === undefined || this.value === null) return {};
    if (isRecord(this.value)) return this.value;
    throw this.problem(`Expected an object, not ${quoted(this.value)}.`);
  }

  entries(): [string, Input][] {
    const entries = Object.keys(this.record()).map((key): [string, Input] => [key, this.at(key)]);
    return entries.filter(([, input]) => input.given);
  }

  allowing(keys: readonly string[]): this {
    const stray = Object.keys(this.record()).find((key) => !keys.includes(key) && this.at(key).given);
    if (stray === undefined) return this;
    throw this.problem(`${quoted(stray)} is not known here.${suggest(stray, keys)}`);
  }

  /** A lone value counts as a list of one. */
  list(): Input[] {
    if (!Array.isArray(this.value)) return this.value === undefined || this.value === null ? [] : [this];
    return this.value.map((item, index) => new Input(item, `${this.place}[${index}]`));
  }

  text(): string {
    if (typeof this.value === 'string') return this.value;
    if (typeof this.value === 'number') return String(this.value);
    throw this.problem(this.given ? `Expected text, not ${quoted(this.value)}.` : 'This is required.');
  }

  optionalText(): string | undefined {
    return this.blank ? undefined : this.text();
  }

  /** Matches in any letter case, and gives the listed spelling. */
  oneOf<T extends string>(choices: readonly T[], fallback?: T): T {
    if (this.blank && fallback !== undefined) return fallback;
    const text = this.text();
    const choice = choices.find((each) => each.toLowerCase() === text.toLowerCase());
    if (choice !== undefined) return choice;
    throw this.problem(`${quoted(text)} is not one of ${choices.join(', ')}.${suggest(text, choices)}`);
  }

  wholeNumber(): number {
    const number = typeof this.value === 'string' && /^\d+$/.test(this.value) ? Number(this.value) : this.value;
    if (typeof number === 'number' && Number.isSafeInteger(number) && number >= 0) return number;
    throw this.problem(`Expected a whole number, 0 or more, not ${quoted(this.value)}.`);
  }

  boolean(): boolean {
    if (typeof this.value === 'boolean') return this.value;
    return this.oneOf(['true', 'false']) === 'true';
  }

  json(): Json {
    const value = this.value instanceof Date ? this.value.toISOString() : this.value;
    if (typeof value === 'bigint') return String(value);
    if (isJson(value)) return value;
    throw this.problem(this.given ? 'This is not a JSON value, or is nested too deeply.' : 'This is required.');
  }
}
