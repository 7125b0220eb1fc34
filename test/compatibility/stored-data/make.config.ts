import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/compatibility/stored-data/make.ts'],
    globalSetup: 'test/support/build-lib.ts',
    testTimeout: 120_000,
  },
})
