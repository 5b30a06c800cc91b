import { deepStrictEqual } from 'node:assert';
import { median } from './report.ts';
import type { Answer } from './scenarios.ts';

export interface Racer {
  name: string;
  run(): Promise<Partial<Answer>>;
}

/**
 * Runs each in turn, round after round, so that all meet the same load, and gives each name's median in
 * milliseconds. Of several with one name the quickest counts. Every answer must agree with that of the first.
 */
export async function race(racers: Racer[], rounds: number): Promise<Map<string, number>> {
  const entries = racers.map((racer) => ({ racer, samples: Array<number>() }));
  let truth: Partial<Answer> | undefined;
  for (let round = 0; round <= rounds; round += 1) {
    // The first is the slowest, and whoever follows it finds caches cold and connections closed. So its place moves.
    const [first, others, place] = [entries.slice(0, 1), entries.slice(1), round % entries.length];
    for (const { racer, samples } of [...others.slice(0, place), ...first, ...others.slice(place)]) {
      const began = performance.now();
      const answer = await racer.run();
      // The first round fills the caches.
      if (round > 0) samples.push(performance.now() - began);
      truth ??= answer;
      if (truth.ids?.length === 0) throw new Error('The scenario matches no row.');
      deepStrictEqual({ ...truth, ...answer }, truth);
    }
  }
  const medians = entries.map(({ racer, samples }) => [racer.name, median(samples)] as const);
  return new Map(medians.toSorted(([, one], [, other]) => other - one));
}
