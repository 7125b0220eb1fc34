// What the console's code editor needs in order to check types in a browser. Files are named by their virtual paths.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { posix } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'

const CACHE = 'node_modules/.cache/standin'
const PACKAGES = ['typescript-js', '@types/react', 'csstype']
const LIBRARIES = ['es2023', 'dom', 'dom.iterable']
const REACT = ['@types/react/index', '@types/react/global', '@types/react/jsx-runtime', 'csstype/index']

const read = (file) => readFileSync(file, 'utf8')

/** These files, and all that `namedIn` finds in them and in each other. */
function collect(first, namedIn) {
  const files = new Map(first.map((file) => [file, '']))
  for (const file of files.keys()) {
    files.set(file, read(file))
    for (const named of namedIn(files.get(file), file)) if (!files.has(named)) files.set(named, '')
  }
  return Object.fromEntries([...files].map(([file, text]) => [`/${file}`, text]))
}

/** The sources of `standin/plugin`. Its declarations are not built yet, and the language service reads either. */
export function pluginTypes() {
  return collect(['lib/plugin/index.ts'], (text, file) =>
    [...text.matchAll(/from '(\.[^']+)\.js'/g)].map(([, path]) => posix.join(posix.dirname(file), `${path}.ts`)),
  )
}

export function standardTypes() {
  const library = (name) => `node_modules/typescript-js/lib/lib.${name}.d.ts`
  return collect([...LIBRARIES.map(library), ...REACT.map((name) => `node_modules/${name}.d.ts`)], (text) =>
    [...text.matchAll(/^\/\/\/ <reference lib="(.+?)"/gm)].map(([, name]) => library(name)),
  )
}

/**
 * TypeScript with the types of JavaScript, the DOM and React, as one zipped module. Gives its path. It takes seconds to
 * make, so it is kept until one of those packages or this script changes.
 */
export async function buildCompiler() {
  const inputs = [new URL(import.meta.url), ...PACKAGES.map((name) => `node_modules/${name}/package.json`)]
  const hash = createHash('sha256').update(inputs.map(read).join()).digest('hex').slice(0, 12)
  const file = `${CACHE}/typescript-${hash}.js.gz`
  if (existsSync(file)) return file
  const contents = `export { default as ts } from 'typescript-js'\nexport const files = ${JSON.stringify(standardTypes())}`
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    target: 'es2022',
    logLevel: 'error',
  })
  mkdirSync(CACHE, { recursive: true })
  // Another build may be looking for it, and must not find half of it.
  writeFileSync(`${file}.${process.pid}`, gzipSync(outputFiles[0].contents))
  renameSync(`${file}.${process.pid}`, file)
  return file
}
