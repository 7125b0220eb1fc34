// Builds `dist` from `lib`, file for file. Type declarations come from `tsc -p tsconfig.lib.json`.
import { readdirSync } from 'node:fs'
import { build } from 'esbuild'

// Code for QuickJS and for the console's browser is bundled by the steps in `scripts/build/`.
const BUNDLED = /^(guest|console\/app)\//

const sources = readdirSync('lib', { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => /(?<!\.d)\.tsx?$/.test(file) && !BUNDLED.test(file))

await build({
  entryPoints: sources.map((file) => `lib/${file}`),
  outbase: 'lib',
  outdir: 'dist',
  format: 'esm',
  // The default, `browser`, would fix `process.env.NODE_ENV` at build time.
  platform: 'neutral',
  target: 'node20',
  jsx: 'automatic',
  logLevel: 'warning',
})
await Promise.all(readdirSync('scripts/build').map((step) => import(`./build/${step}`)))
