import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{test,shared,server,client}/**/*.test.ts'],
    // No test changes a module, and loading the server anew for each file takes seconds.
    isolate: false,
    // Much of a test's time is spent waiting for a database, so no core is kept free.
    maxWorkers: '100%',
    // Tests start real servers and databases; these limits only catch a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
