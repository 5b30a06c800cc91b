import { expect, it } from 'vitest';
import { AddressMap } from '../../server/history/address-map.ts';
import { digestOf } from '../../server/system/system-database.ts';
import { randomFrom } from './schemas.ts';

it('an AddressMap answers as a Map does, through growing and clearing', () => {
  const [random, ours, theirs] = [randomFrom(1), new AddressMap(), new Map()];
  const addresses = Array.from({ length: 3000 }, (_, index) => digestOf(index));
  for (let step = 1; step <= 4000; step += 1) {
    const address = random.pick(addresses);
    ours.set(address, step);
    theirs.set(address, step);
  }
  ours.clearAbove(3000);
  expect(ours.size).toBe(theirs.size);
  expect(addresses.map((each) => ours.get(each))).toEqual(
    addresses.map((each) => (theirs.get(each) <= 3000 ? theirs.get(each) : 0)),
  );
});
