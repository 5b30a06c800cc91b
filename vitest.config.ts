import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { builtFiles, builtServer } from './test/support/built-server.ts';

export default defineConfig({
  plugins: [builtServer()],
  test: {
    server: { deps: { external: [builtFiles] } },
    include: ['{test,shared,server,client}/**/*.test.ts'],
    globalSetup: 'test/support/global-setup.ts',
    // No test changes a module, and loading the server anew for each file takes seconds.
    isolate: false,
    // Much of a test's time is spent waiting for a database, so there are more workers than cores.
    maxWorkers: availableParallelism() + 1,
    // Requests make much short-lived garbage, and no core is free to help collect it.
    execArgv: ['--max-semi-space-size=64', '--min-semi-space-size=64', '--single-threaded-gc'],
    // Tests start real servers and databases; these limits only catch a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
