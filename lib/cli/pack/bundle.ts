import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, relative, resolve } from 'node:path'
import { type BuildFailure, type BuildOptions, type BuildResult, build, context, type Plugin } from 'esbuild'
import { isStandinError } from '../../common/errors.js'
import { splitClientFile } from '../../compiler/client/client-file.js'
import { clientDirective, isClientFile } from '../../compiler/client/directive.js'
import { writePackedClient } from '../../compiler/client/packed.js'
import { type Module, readModule } from '../../compiler/syntax/module.js'
import { CLIENT_EXPORT } from '../../protocol/client.js'
import { packBrowserBundle } from './browser-bundle.js'
import { type Crossings, importCrossings, probeClientModules } from './client-modules.js'
import { collectCss } from './collected-css.js'
import { computedImports } from './computed-imports.js'
import { googleFonts } from './google-fonts.js'
import { providedImports } from './imports.js'
import { localFonts } from './local-fonts.js'
import { projectStyles } from './project-styles.js'
import { PublicFiles, type PublicReport } from './public-files.js'
import { refuseServerActions } from './server-actions.js'
import * as sides from './sides.js'
import { authorsFiles, CODE, type EntryEdit, packageOf, readSource } from './sources.js'
import { tailwindSheets } from './tailwind.js'

/** One packing of a plugin, which may have failed. */
export interface Bundle {
  entry: string
  /** The path of every file that was read. */
  sources: Set<string>
  /** How many of them left something in the output. */
  used: number
  /** The server's bundle, with the errors of both. */
  result: BuildResult
  /** The browser's part, which follows the server's bundle in the packed file. It is empty without client modules. */
  client: string
  fromPublic: PublicReport
}

type Run = (side: BuildOptions, entry?: Omit<EntryEdit, 'path'>, ...plugins: Plugin[]) => Promise<BuildResult>

/** Gives a function that bundles from the entry, and reports a failure in its result. */
function bundlerFor(path: string, sources: Set<string>, publicFiles: PublicFiles): Run {
  const styles = [projectStyles(sources), googleFonts, tailwindSheets(path, sources), localFonts(path), collectCss]
  return (side, entry, ...own) => {
    const plugins = [
      ...own,
      ...styles,
      publicFiles.plugin,
      providedImports,
      refuseServerActions,
      computedImports,
      sides.optionalNodeModules,
      authorsFiles({ path, ...entry }, sources, publicFiles),
    ]
    return build({ ...sides.commonOptions(path), ...side, plugins }).catch((failure: BuildFailure) => {
      if (!failure.errors) throw failure
      return { errors: failure.errors, warnings: failure.warnings } as BuildResult
    })
  }
}

async function bundleServer(run: Run, entry?: Omit<EntryEdit, 'path'>, ...plugins: Plugin[]): Promise<BuildResult> {
  const result = await run(sides.SERVER, entry, ...plugins)
  return result.errors.length ? run(sides.SERVER_WITHOUT_NODE, entry, ...plugins) : result
}

/** Undefined for a file with a syntax error, which the bundler reports. */
async function readEntry(entry: string): Promise<Module | undefined> {
  try {
    return readModule(basename(entry), await readSource(entry))
  } catch (error) {
    if (!isStandinError(error)) throw error
    return undefined
  }
}

async function bundleBothSides(
  run: Run,
  entry: string,
  sources: Set<string>,
): Promise<Pick<Bundle, 'result' | 'client'>> {
  const probe = probeClientModules(entry)
  const crossings = probe.crossings(await bundleServer(run, {}, probe.plugin))
  const module = await readEntry(entry)
  const isClient = module !== undefined && isClientFile(module)
  if (!module?.definition.length || !(isClient || crossings.paths.length)) {
    return { result: await bundleServer(run), client: '' }
  }

  const ownFiles = [...sources, ...crossings.paths].filter((path) => CODE.test(path) && !packageOf(path))
  const texts = await Promise.all(ownFiles.map((path) => readSource(path).catch(() => '')))
  const inOwnFiles = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text))
  const names = crossings.paths.map((path) => packageOf(path) ?? relative(dirname(entry), path).replaceAll('\\', '/'))
  const header = { modules: [...new Set(isClient ? [basename(entry), ...names] : names)], names: [] }
  // Without the capability the browser's bundle would only take up room, and might fail for nothing.
  if (!inOwnFiles(/['"`]browser['"`]/)) return { result: await bundleServer(run), client: writePackedClient(header) }

  const { imports, fields } = importCrossings(crossings)
  const edit = (source: string): string =>
    `${withoutDirective(module, source, isClient)}\n;${imports}\nexport const ${CLIENT_EXPORT} = { ${fields} }`
  const result = await bundleServer(
    run,
    { edit, isClient },
    sides.plainIslands((path) => crossings.paths.includes(path)),
  )
  if (result.errors.length) return { result, client: '' }

  const own = isClient ? splitEntry(module) : { source: 'export default {}', names: [] }
  if ('errors' in own) return { result: { ...result, ...own }, client: '' }
  const browser = await bundleBrowser(run, entry, importCssModules(entry, result) + own.source, crossings)
  if (browser.errors.length) return { result: { ...result, errors: browser.errors }, client: '' }
  const all = [...own.names, ...crossings.exports.map(({ name }) => name)]
  return {
    result,
    client: await packBrowserBundle(browser, { ...header, names: all, hasIslands: inOwnFiles(/\bisland\(/) }),
  }
}

/** The packed file is no client module, even if its entry is. */
function withoutDirective({ program }: Module, source: string, isClient: boolean): string {
  const { start = 0, end = 0 } = (isClient && clientDirective(program)) || {}
  return source.slice(0, start) + ' '.repeat(end - start) + source.slice(end)
}

function splitEntry(module: Module): ReturnType<typeof splitClientFile> | Pick<BuildResult, 'errors'> {
  try {
    return splitClientFile(module)
  } catch (error) {
    if (!isStandinError(error)) throw error
    const errors = error.diagnostics.map(({ line, message }) => ({
      text: message.replace(/\.$/, ''),
      pluginName: 'private-modules',
      location: { file: module.filename, line, column: 0, lineText: '' },
      notes: [],
    }))
    return { errors } as unknown as Pick<BuildResult, 'errors'>
  }
}

/** Classes of the same name are numbered in the order of their files, so both bundles need all the files in one order. */
function importCssModules(entry: string, { metafile }: BuildResult): string {
  const paths = Object.keys(metafile?.inputs ?? {}).filter((path) => /\.module\.(css|s[ac]ss)$/.test(path))
  return paths.map((path) => `import ${JSON.stringify(resolve(dirname(entry), path))};`).join('')
}

/**
 * Bundles the browser's side. `own` replaces the entry's text, and its last line exports an object, to which the client
 * modules' exports are added.
 */
function bundleBrowser(run: Run, entry: string, own: string, crossings: Crossings): Promise<BuildResult> {
  const { imports, fields } = importCrossings(crossings)
  const edit = (): string =>
    `${own.replace(/export default \{(?=.*$)/, () => `export default { ...{ ${fields} },`)}\n${imports}`
  return run(
    sides.BROWSER,
    { edit },
    sides.privateModules(entry),
    sides.plainIslands(() => true),
  )
}

export async function bundleOnce(given: string): Promise<Bundle> {
  const entry = realpathSync(given)
  const sources = new Set<string>()
  const publicFiles = new PublicFiles(entry, sources)
  const { result, client } = await bundleBothSides(bundlerFor(entry, sources, publicFiles), entry, sources)
  const inputs = Object.values(result.metafile?.outputs ?? {}).flatMap((output) => Object.keys(output.inputs))
  const used = new Set(inputs.map((input) => resolve(dirname(entry), input)))
  return { entry, sources, used: used.size, result, client, fromPublic: publicFiles.report(used) }
}

/** Bundles now and at each change, never while `onBundle` is still busy. Returns the function that stops it. */
export async function watchBundle(
  entry: string,
  onBundle: (bundle: Bundle) => Promise<void>,
): Promise<() => Promise<void>> {
  // This build makes nothing. It is there for its watcher, which is told what the real ones have read.
  let bundle: Bundle | undefined
  const rebundle: Plugin = {
    name: 'rebundle',
    setup({ onResolve, onLoad, onEnd }) {
      onResolve({ filter: /^/ }, ({ path }) => ({ path, namespace: 'watched' }))
      onLoad({ filter: /^/ }, async () => {
        // An editor may take the file away for a moment while it saves.
        bundle = existsSync(entry) ? await bundleOnce(entry) : undefined
        const watchFiles = [entry, ...(bundle?.sources ?? [])]
        // A failure may be for a file that does not exist yet.
        const watchDirs = bundle?.result.errors.length ? watchFiles.filter((path) => !packageOf(path)).map(dirname) : []
        return { contents: '', watchFiles, watchDirs }
      })
      onEnd(() => bundle && onBundle(bundle))
    },
  }
  const watcher = await context({ entryPoints: ['plugin'], write: false, logLevel: 'silent', plugins: [rebundle] })
  await watcher.watch()
  return () => watcher.dispose()
}
