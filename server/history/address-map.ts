const WORDS_PER_ADDRESS = 3;
const WORDS_PER_SLOT = WORDS_PER_ADDRESS + 1;
/** Five characters of base64 are 30 bits. */
const CHARACTERS_PER_WORD = 5;

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
const digitValues = Uint8Array.from({ length: 128 }, (_, code) =>
  Math.max(DIGITS.indexOf(String.fromCodePoint(code)), 0),
);

function wordOf(address: string, index: number): number {
  let word = 0;
  for (let place = index * CHARACTERS_PER_WORD; place < (index + 1) * CHARACTERS_PER_WORD; place += 1)
    word = (word << 6) | (digitValues[address.charCodeAt(place)] ?? 0);
  // Never 0, which marks a free slot.
  return word + 1;
}

/**
 * Numbers by the address of a record, in a third of the memory of a Map: a change may be about half a million.
 * An address is a digest, so its first 90 bits tell it from all others. An absent one has the number 0.
 */
export class AddressMap {
  #slots = new Uint32Array(8 * WORDS_PER_SLOT);
  #size = 0;

  /** How many addresses it has been given. */
  get size(): number {
    return this.#size;
  }

  get(address: string): number {
    return this.#slots[this.#find(wordOf(address, 0), wordOf(address, 1), wordOf(address, 2)) + WORDS_PER_ADDRESS] ?? 0;
  }

  has(address: string): boolean {
    return this.get(address) > 0;
  }

  set(address: string, value = 1): void {
    if (this.#size * WORDS_PER_SLOT > this.#slots.length * 0.7) this.#grow();
    this.#put(wordOf(address, 0), wordOf(address, 1), wordOf(address, 2), value);
  }

  /** Takes every greater number back to 0. */
  clearAbove(most: number): void {
    for (let place = WORDS_PER_ADDRESS; place < this.#slots.length; place += WORDS_PER_SLOT)
      if ((this.#slots[place] ?? 0) > most) this.#slots[place] = 0;
  }

  #put(first: number, second: number, third: number, value: number): void {
    const [slots, place] = [this.#slots, this.#find(first, second, third)];
    if (slots[place] === 0) this.#size += 1;
    slots.set([first, second, third, value], place);
  }

  /** Where the address stands, or else the free slot where it would. */
  #find(first: number, second: number, third: number): number {
    const slots = this.#slots;
    for (let place = (first * WORDS_PER_SLOT) % slots.length; ; place = (place + WORDS_PER_SLOT) % slots.length) {
      const isIt = slots[place] === first && slots[place + 1] === second && slots[place + 2] === third;
      if (isIt || slots[place] === 0) return place;
    }
  }

  #grow(): void {
    const old = this.#slots;
    const at = (place: number) => old[place] ?? 0;
    [this.#slots, this.#size] = [new Uint32Array(old.length * 2), 0];
    for (let place = 0; place < old.length; place += WORDS_PER_SLOT)
      if (at(place) > 0) this.#put(at(place), at(place + 1), at(place + 2), at(place + 3));
  }
}
