import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { tsconfigPaths: true },
  test: {
    include: ['{apps,libs,test}/**/*.spec.ts'],
    globalSetup: 'test/support/before-all.ts',
    setupFiles: 'test/support/each-test.ts',
    // Many tests mostly wait for processes of their own.
    maxWorkers: 3,
    // Files share a process, which spares each the loading and warming up of the libraries.
    isolate: false,
    // No test is timed. This only ends one that hangs.
    testTimeout: 240_000,
  },
});
