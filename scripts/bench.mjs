// Builds the package and the benchmark's host, then runs bench/main.ts, which is bundled first for Node 20.
import { execFileSync } from 'node:child_process'
import { resolve } from 'node:path'
import { build } from 'esbuild'

process.env.NODE_ENV = 'production'
process.env.NEXT_TELEMETRY_DISABLED = '1'
const toStderr = { stdio: ['ignore', 2, 2] }

if (!process.argv.includes('--no-build')) {
  execFileSync(process.execPath, ['scripts/build-lib.mjs'], toStderr)
  execFileSync(process.execPath, [resolve('node_modules/next/dist/bin/next'), 'build'], {
    ...toStderr,
    cwd: 'bench/host',
  })
}
await build({
  entryPoints: ['bench/main.ts', 'bench/measures/scaling-process.ts'],
  entryNames: '[name]',
  outdir: '.bench',
  bundle: true,
  packages: 'external',
  external: ['./dist/*'],
  platform: 'node',
  format: 'esm',
  jsx: 'automatic',
})
await import('../.bench/main.js')
