import { test as base, expect, startDemo, type TestSite } from 'backdesk/testing';

interface TestFixtures {
  /** Names the HTTP statuses that this test provokes, with 0 for no answer. Any other console error fails it. */
  expectRefusals: (...statuses: number[]) => void;
}

export const test = base.extend<TestFixtures, { demo: TestSite }>({
  // Tests share one demo per worker, so each changes only records of its own.
  demo: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, provide) => {
      const demo = await startDemo();
      await provide(demo);
      await demo.stop();
    },
    { scope: 'worker' },
  ],

  expectRefusals: [
    async ({ context }, provide) => {
      const expected = new Set<number>();
      const errors: string[] = [];
      context.on('weberror', (error) => errors.push(String(error.error().stack)));
      // Chromium reports breaches of the content security policy here too.
      context.on('console', (message) => {
        const failure = /^Failed to load resource: (?:.* status of (\d+))?/.exec(message.text());
        const status = failure ? (failure[1] ?? 0) : undefined;
        if (message.type() !== 'error' || expected.has(Number(status))) return;
        errors.push(`${message.text()} (${message.location().url})`);
      });
      await provide((...statuses) => statuses.forEach((status) => expected.add(status)));
      expect(errors, 'errors in the browser console').toEqual([]);
    },
    { auto: true },
  ],
});

export { expect };
