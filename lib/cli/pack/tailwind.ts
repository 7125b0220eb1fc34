/** Compiles a project's Tailwind CSS while it is packed, with the files and the plugins that it names. */
import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { dirname, relative, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build, type Plugin } from 'esbuild'
import { messageOf } from '../../common/errors.js'
import {
  candidatesIn,
  importsTailwind,
  ownSheet,
  startTailwind,
  type TailwindOptions,
  tailwindDirective,
} from '../../compiler/css/tailwind.js'
import { findImports, fontSheet, importRules, withoutImports } from '../../css/imports.js'
import { CODE, packageOf, readSource } from './sources.js'

const RELATIVE_URL = /\b(url\(\s*["']?)(?![a-z][\w+.-]*:|[/#"'\s]|var\()([^"')\s]+)/gi

/** Packages name their stylesheet under `style`, which the bundler's own settings do not look for. */
async function findSheet(target: string, folder: string): Promise<string> {
  let found: string | undefined
  const note: Plugin = {
    name: 'note',
    setup: ({ onLoad }) =>
      onLoad({ filter: /^/ }, ({ path }) => {
        found = path
        return { contents: '', loader: 'css' }
      }),
  }
  const stdin = { contents: `@import ${JSON.stringify(target)};`, loader: 'css', resolveDir: folder } as const
  const asStyle = { conditions: ['style'], mainFields: ['style', 'main'] }
  await build({ stdin, ...asStyle, bundle: true, write: false, logLevel: 'silent', plugins: [note] }).catch(() => {})
  return found ?? Promise.reject(new Error(`"${target}" was not found. Check the path, or install the package`))
}

/** `sources` gains the stylesheets that are read. */
function fromDisk(root: string, sources: Set<string>): TailwindOptions {
  return {
    base: root,
    async loadStylesheet(target, base) {
      const own = ownSheet(target)
      if (own) return own
      const path = await findSheet(target, base)
      sources.add(path)
      const fromRoot = (url: string): string => relative(root, resolve(dirname(path), url)).replaceAll('\\', '/')
      const content = (await readSource(path)).replace(RELATIVE_URL, (_all, start, url) => `${start}./${fromRoot(url)}`)
      return { path, base: dirname(path), content }
    },
    async loadModule(target, base) {
      const path = createRequire(resolve(base, 'styles.css')).resolve(target)
      const loaded = await import(pathToFileURL(path).href)
      return { path, base: dirname(path), module: loaded.default ?? loaded }
    },
  }
}

/** The texts of the code that the entry imports. As in Tailwind, packages count only where an `@source` asks for more. */
async function codeOf(entry: string, withPackages: boolean): Promise<string[]> {
  const texts: string[] = []
  const read: Plugin = {
    name: 'read',
    setup: ({ onLoad }) =>
      onLoad({ filter: /^/ }, async ({ path }) => {
        if (!CODE.test(path) || (packageOf(path) && !withPackages))
          return { contents: 'module.exports = {}', loader: 'js' }
        const contents = await readSource(path)
        texts.push(contents)
        return { contents, loader: /\.ts$/i.test(path) ? 'ts' : 'tsx' }
      }),
  }
  const external = ['standin', 'next', 'react', 'react-dom', 'lib:*']
  // What fails here fails in the real bundle too, which reports it.
  await build({
    entryPoints: [entry],
    external,
    bundle: true,
    write: false,
    logLevel: 'silent',
    plugins: [read],
  }).catch(() => {})
  return texts
}

async function compileSheet(path: string, css: string, entry: string, sources: Set<string>): Promise<string> {
  const fonts = findImports(css).filter(({ target }) => fontSheet(target))
  const tailwind = await startTailwind(withoutImports(css, fonts), fromDisk(dirname(path), sources))
  const withPackages = tailwind.sources.some(({ negated }) => !negated)
  const rules = tailwind.build(candidatesIn(await codeOf(entry, withPackages)))
  return importRules(fonts.flatMap(({ target }) => fontSheet(target)?.url ?? [])) + rules
}

/** One packing bundles several times, so make this plugin once for all of them. */
export function tailwindSheets(entry: string, sources: Set<string>): Plugin {
  const compiled = new Map<string, Promise<string>>()
  return {
    name: 'tailwind',
    setup({ onLoad }) {
      onLoad({ filter: /\.css$/, namespace: 'file' }, async ({ path }) => {
        const css = await readFile(path, 'utf8')
        if (!importsTailwind(css) && !tailwindDirective(css)) return undefined
        sources.add(path)
        if (!compiled.has(path)) compiled.set(path, compileSheet(path, css, entry, sources))
        try {
          return { contents: await compiled.get(path), loader: path.endsWith('.module.css') ? 'local-css' : 'css' }
        } catch (error) {
          const text = `Tailwind cannot compile this file: ${messageOf(error).split('\n')[0]?.replace(/\.$/, '')}`
          return { errors: [{ text, location: { file: path, line: 1, column: 0, lineText: '' } }] }
        }
      })
    },
  }
}
