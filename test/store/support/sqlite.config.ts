import { defineConfig } from 'vitest/config'

/** The store's tests on SQLite alone, for a run inside another run, which has built `dist` already. */
export default defineConfig({
  test: {
    include: [
      'test/store/{change-feed,migrations,queries,sqlite,text.property,transactions}.test.ts',
      'test/compatibility/stored-data.test.ts',
    ],
    testNamePattern: /^(?!.*postgres)/i,
    isolate: false,
    setupFiles: 'test/support/each-file.ts',
    maxWorkers: 1,
    testTimeout: 120_000,
  },
})
