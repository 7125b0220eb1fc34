import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/compatibility/stored-data/make.ts'],
    globalSetup: 'test/support/prepare-run.ts',
    setupFiles: 'test/support/each-file.ts',
    testTimeout: 120_000,
  },
})
