import { defineConfig } from 'vitest/config'
import { fastTests } from './test/support/fast-tier.js'

const fast = fastTests()
/** A process runs one test file after another, so `lib` is loaded and optimised once and not for each file. */
const common = { isolate: false, setupFiles: 'test/support/each-file.ts', testTimeout: 120_000, hookTimeout: 600_000 }
const installing = { ...common, testTimeout: 1_200_000, globalSetup: 'test/package/setup.ts' }

export default defineConfig({
  oxc: { jsx: { runtime: 'automatic' } },
  test: {
    globalSetup: 'test/support/prepare-run.ts',
    maxWorkers: 2,
    projects: [
      { extends: true, test: { name: 'fast', include: fast, ...common } },
      {
        extends: true,
        test: {
          name: 'integration',
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: ['**/node_modules/**', 'test/e2e/**', 'test/package/**', 'test/corpus/**', ...fast],
          ...common,
        },
      },
      {
        test: { name: 'e2e', include: ['test/e2e/**/*.test.ts'], globalSetup: 'test/e2e/setup.ts', ...common },
      },
      { test: { name: 'corpus', include: ['test/corpus/*.test.ts'], globalSetup: 'test/corpus/setup.ts', ...common } },
      { test: { name: 'package', include: ['test/package/*.test.ts'], ...installing } },
      { test: { name: 'installs', include: ['test/package/wide/*.test.ts'], ...installing } },
    ],
  },
})
