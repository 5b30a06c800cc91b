import { loadavg } from 'node:os';
import { at } from '../server/common/lists.ts';

export const median = (samples: readonly number[]): number =>
  at(
    samples.toSorted((one, other) => one - other),
    Math.floor(samples.length / 2),
  );

export const figure = (value: number | undefined): string =>
  value === undefined ? '' : value.toFixed(value < 20 ? 1 : 0);

export const times = (ratio: number): string => `${ratio.toFixed(ratio < 2 ? 2 : ratio < 20 ? 1 : 0)}×`;

/** Prints Markdown, with the load of the last minute, since other work on the machine bends the figures. */
export function printTable(title: string, headings: string[], rows: string[][]): void {
  const rule = headings.map((_, index) => (index === 0 ? '---' : '--:'));
  const lines = [headings, rule, ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`### ${title}\n\n${lines.join('\n')}\n\nLoad average: ${at(loadavg(), 0).toFixed(1)}\n`);
}

/** The targets that this run could judge. */
export class Verdicts {
  readonly #rows: string[][] = [];

  add(target: string, measured: string, isMet: boolean): void {
    this.#rows.push([target, measured, isMet ? 'met' : '**missed**']);
  }

  atLeast(target: string, ratio: number, least: number): void {
    this.add(`${target}: at least ${least}×`, times(ratio), ratio >= least);
  }

  atMost(target: string, ratio: number, most: number): void {
    this.add(`${target}: at most ${most}×`, times(ratio), ratio <= most);
  }

  under(target: string, megabytes: number, most: number): void {
    this.add(`${target}: under ${most} MB`, `${figure(megabytes)} MB`, megabytes < most);
  }

  print(): void {
    if (this.#rows.length > 0) printTable('Targets', ['Target', 'Measured', 'Verdict'], this.#rows);
  }
}
