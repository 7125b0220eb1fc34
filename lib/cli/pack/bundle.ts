import { realpathSync } from 'node:fs'
import { dirname } from 'node:path'
import { type BuildOptions, type BuildResult, build, context } from 'esbuild'
import { ASSET_EXTENSIONS } from './assets.js'
import { providedImports } from './imports.js'
import { authorsFiles } from './sources.js'

/** One run of the bundler, which may have failed. */
export interface Bundle {
  entry: string
  /** The path of every file that was read. */
  sources: Set<string>
  /** How many of them left something in the output. */
  used: number
  result: BuildResult
}

function optionsFor(given: string, onBundle: (bundle: Bundle) => void | Promise<void>): BuildOptions {
  const entry = realpathSync(given)
  const sources = new Set<string>()
  function report(result: BuildResult): void | Promise<void> {
    const inputs = Object.values(result.metafile?.outputs ?? {}).flatMap((output) => Object.keys(output.inputs))
    return onBundle({ entry, sources, used: new Set(inputs).size, result })
  }
  return {
    entryPoints: [entry],
    // Paths in the output start here, so it is the same from any working folder.
    absWorkingDir: dirname(entry),
    outfile: 'standin-packed.js',
    bundle: true,
    write: false,
    metafile: true,
    format: 'esm',
    platform: 'browser',
    // The code runs in the sandbox too, so take the builds of packages that expect no DOM.
    conditions: ['worker', 'module'],
    jsx: 'preserve',
    define: { 'process.env.NODE_ENV': '"production"', global: 'globalThis' },
    loader: { '.js': 'jsx', '.mjs': 'jsx', ...Object.fromEntries(ASSET_EXTENSIONS.map((each) => [each, 'dataurl'])) },
    charset: 'utf8',
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'silent',
    plugins: [providedImports, authorsFiles(entry, sources), { name: 'report', setup: ({ onEnd }) => onEnd(report) }],
  }
}

export function bundleOnce(entry: string): Promise<Bundle> {
  // A build that fails has been reported by the time that it rejects.
  return new Promise((resolve, reject) => build(optionsFor(entry, resolve)).catch(reject))
}

/** Bundles now and at each change, never while `onBundle` is still busy. Returns the function that stops it. */
export async function watchBundle(
  entry: string,
  onBundle: (bundle: Bundle) => Promise<void>,
): Promise<() => Promise<void>> {
  const watcher = await context(optionsFor(entry, onBundle))
  await watcher.watch()
  return () => watcher.dispose()
}
