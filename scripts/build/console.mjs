// Bundles the console for browsers. `files.json` lists the content-hashed results for `lib/console/serve.ts`.
import { rmSync, writeFileSync } from 'node:fs'
import { basename } from 'node:path'
import { build } from 'esbuild'

const outdir = 'dist/console/files'

rmSync(outdir, { recursive: true, force: true })
const { metafile } = await build({
  entryPoints: ['lib/console/app/main.tsx', 'lib/console/app/styles/index.css', 'lib/console/app/icon.svg'],
  outdir,
  entryNames: '[name]-[hash]',
  loader: { '.svg': 'copy' },
  bundle: true,
  splitting: true,
  minify: true,
  metafile: true,
  format: 'esm',
  target: 'es2022',
  jsx: 'automatic',
  logLevel: 'warning',
})
writeFileSync('dist/console/files.json', JSON.stringify(Object.keys(metafile.outputs).map((file) => basename(file))))
