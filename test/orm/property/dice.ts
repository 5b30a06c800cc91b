/** Random choices that a seed repeats. */
export function diceFor(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  function next() {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }
  const between = (least, most) => least + Math.floor(next() * (most - least + 1));
  return {
    between,
    chance: (odds) => next() < odds,
    pick: (list) => list[between(0, list.length - 1)],
    some: (least, most, make) => Array.from({ length: between(least, most) }, (_, index) => make(index)),
  };
}
