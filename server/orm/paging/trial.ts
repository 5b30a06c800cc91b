/** Each way is timed this often before either is trusted: a first run finds the caches cold. */
const FIRST_TRIES = 2;
/** The slower way gets another chance this often, as data and load change. */
const RETRY_EVERY = 32;
const KEPT_TIMES = 3;

/** Learns which of two ways to one result is quicker, from the work that is asked for anyway. */
export class Trial {
  readonly #usual: number[] = [];
  readonly #other: number[] = [];
  #runs = 0;

  /** Whether this run should go the other way. */
  next(): boolean {
    this.#runs += 1;
    if (this.#runs <= 2 * FIRST_TRIES) return this.#runs % 2 === 0;
    const isOtherQuicker = Math.min(...this.#other) < Math.min(...this.#usual);
    return this.#runs % RETRY_EVERY === 0 ? !isOtherQuicker : isOtherQuicker;
  }

  note(isOther: boolean, milliseconds: number): void {
    const times = isOther ? this.#other : this.#usual;
    if (times.push(milliseconds) > KEPT_TIMES) times.shift();
  }
}
