// Bundles the console for browsers. `files.json` lists the content-hashed results for `lib/console/serve.ts`.
import { copyFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename } from 'node:path'
import { build } from 'esbuild'
import { buildCompiler, pluginTypes } from '../editor-types.mjs'

const outdir = 'dist/console/files'

/** Gives the names of the files that it wrote. `constants` are the values of globals in the bundled code. */
async function bundle(entries, constants) {
  const { metafile } = await build({
    entryPoints: entries.map((entry) => `lib/console/app/${entry}`),
    define: Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)])),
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
  return Object.keys(metafile.outputs).map((file) => basename(file))
}

rmSync(outdir, { recursive: true, force: true })
const compiler = await buildCompiler()
const [worker] = await bundle(['editor/language/worker.ts'], {
  COMPILER_FILE: basename(compiler, '.gz'),
  PLUGIN_TYPES: pluginTypes(),
})
const app = await bundle(['main.tsx', 'styles/index.css', 'icon.svg'], { WORKER_FILE: worker })
copyFileSync(compiler, `${outdir}/${basename(compiler)}`)
writeFileSync('dist/console/files.json', JSON.stringify([...app, worker, basename(compiler)]))
