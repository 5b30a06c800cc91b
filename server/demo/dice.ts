/** Chance that repeats itself, so that every copy of the demo holds the same people and journeys. */
export class Dice {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** Between 0 and 1, by the Park-Miller generator. */
  fraction(): number {
    this.#state = (this.#state * 48_271) % 2_147_483_647;
    return this.#state / 2_147_483_647;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  /** A whole number, both ends included. A `skew` above 1 favours the low end. */
  between(low: number, high: number, skew = 1): number {
    return low + Math.floor(this.fraction() ** skew * (high - low + 1));
  }

  pick<T>(values: readonly T[], skew = 1): T {
    const value = values[this.between(0, values.length - 1, skew)];
    if (value === undefined) throw new RangeError('There is nothing to pick from.');
    return value;
  }
}
