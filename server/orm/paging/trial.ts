import type { Sql } from '../../database/sql.ts';

/** Each way is timed this often before either is trusted: a first run finds the caches cold. */
const FIRST_TRIES = 2;
/** The slower way gets another chance this often, as data and load change. */
const RETRY_EVERY = 32;
const KEPT_TIMES = 3;

/** Learns whether a statement is quicker with a hint to the planner, from the work that is asked for anyway. */
export class Trial {
  readonly #hint: Sql;
  readonly #plain: number[] = [];
  readonly #hinted: number[] = [];
  #runs = 0;

  constructor(hint: Sql) {
    this.#hint = hint;
  }

  /** What this run should add to its conditions: the hint, or nothing. */
  next(): Sql[] {
    return this.#isHintsTurn() ? [this.#hint] : [];
  }

  #isHintsTurn(): boolean {
    this.#runs += 1;
    if (this.#runs <= 2 * FIRST_TRIES) return this.#runs % 2 === 0;
    const isHintQuicker = Math.min(...this.#hinted) < Math.min(...this.#plain);
    return this.#runs % RETRY_EVERY === 0 ? !isHintQuicker : isHintQuicker;
  }

  note(isHinted: boolean, milliseconds: number): void {
    const times = isHinted ? this.#hinted : this.#plain;
    if (times.push(milliseconds) > KEPT_TIMES) times.shift();
  }
}
