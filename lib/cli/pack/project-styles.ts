/** Style sheets that need the project's own tools: Sass, and Tailwind 3. Both run on the author's machine only. */
import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { OnLoadResult, Plugin } from 'esbuild'
import { messageOf } from '../../common/errors.js'

const TAILWIND_CONFIGS = ['js', 'cjs', 'mjs', 'ts'].map((extension) => `tailwind.config.${extension}`)

/** The formats for old browsers. They can be dropped beside a WOFF2 file, which every browser with `@scope` prefers. */
const OLD_FONT = /\.(eot|woff|ttf|otf|svg)([?#].*)?$/

function folders(path: string): string[] {
  return dirname(path) === path ? [] : [dirname(path), ...folders(dirname(path))]
}

/** Undefined when the project has not installed it. */
function installed(name: string, from: string): ReturnType<NodeJS.Require> {
  try {
    return createRequire(from)(name)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND') return undefined
    throw error
  }
}

function compileSass(path: string, sources: Set<string>): string {
  const sass = installed('sass', path)
  if (!sass) throw new Error('Sass is not installed in this project. Run "npm install --save-dev sass"')
  const loadPaths = folders(path).map((folder) => join(folder, 'node_modules'))
  const { css, loadedUrls } = sass.compile(path, { loadPaths, logger: sass.Logger.silent, charset: false })
  for (const url of loadedUrls) sources.add(fileURLToPath(url))
  return css
}

async function compileTailwind3(path: string, css: string, sources: Set<string>): Promise<string | undefined> {
  if (!/@(tailwind|apply)\b/.test(css) || !installed('tailwindcss/package.json', path)?.version.startsWith('3.')) {
    return undefined
  }
  const file = folders(path)
    .flatMap((folder) => TAILWIND_CONFIGS.map((name) => join(folder, name)))
    .find(existsSync)
  if (!file) return undefined
  sources.add(file)
  const config = installed('tailwindcss/loadConfig', path)(file)
  // The paths in `content` start at the configuration, wherever the command is run.
  const given = Array.isArray(config.content) ? { files: config.content } : config.content
  const files = given.files.map((each: unknown) =>
    typeof each === 'string'
      ? each.replace(/^(!?)(?!\/)/, (_, not) => `${not}${dirname(file).replaceAll('\\', '/')}/`).replace('/./', '/')
      : each,
  )
  const postcss = installed('postcss', createRequire(path).resolve('tailwindcss'))
  const tailwind = installed('tailwindcss', path)
  return (await postcss([tailwind({ ...config, content: { ...given, files } })]).process(css, { from: path })).css
}

async function load(path: string, sources: Set<string>): Promise<OnLoadResult | undefined> {
  try {
    const isSass = !path.endsWith('.css')
    const css = isSass ? compileSass(path, sources) : await readFile(path, 'utf8')
    const contents = (await compileTailwind3(path, css, sources)) ?? (isSass ? css : undefined)
    if (contents === undefined) return undefined
    sources.add(path)
    return { contents, loader: /\.module\.\w+$/.test(path) ? 'local-css' : 'css' }
  } catch (error) {
    sources.add(path)
    return { errors: [{ text: messageOf(error).replace(/\.$/, '') }] }
  }
}

/** A plugin is bundled several times, and each sheet is compiled once. */
export function projectStyles(sources: Set<string>): Plugin {
  const loaded = new Map<string, Promise<OnLoadResult | undefined>>()
  return {
    name: 'project-styles',
    setup({ onLoad, onResolve, resolve }) {
      onLoad({ filter: /\.(css|s[ac]ss)$/, namespace: 'file' }, ({ path }) => {
        if (!loaded.has(path)) loaded.set(path, load(path, sources))
        return loaded.get(path)
      })
      // Webpack's way to name a package in CSS.
      onResolve({ filter: /^~[^/]/ }, ({ path, kind, resolveDir }) =>
        kind === 'import-rule' || kind === 'url-token' ? resolve(path.slice(1), { kind, resolveDir }) : undefined,
      )
      onResolve({ filter: OLD_FONT }, ({ path, kind, resolveDir }) => {
        const isUnused = /\.eot\b/.test(path) || existsSync(join(resolveDir, path.replace(OLD_FONT, '.woff2')))
        return kind === 'url-token' && isUnused ? { path: 'data:,', external: true } : undefined
      })
    },
  }
}
