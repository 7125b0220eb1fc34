/** Where the settings that name folders lead. A relative one counts from the project, and never from a build's output. */
import { existsSync, realpathSync, statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { SQLITE_FILE } from '../store/sqlite/file.js'
import { isInside, type Standalone, standaloneAround, standalonesOf } from './standalone-output.js'

export const DEFAULT_DATA_DIR = '.data'

/** A site on PostgreSQL has no SQLite file, but may keep its secrets in the folder. */
export function holdsStore(folder: string): boolean {
  return [SQLITE_FILE, 'secret', 'admin-token'].some((name) => existsSync(join(folder, name)))
}

/** Whether the folder is a volume, or lies on one, that is mounted into `base`. */
function isMounted(folder: string, base: string): boolean {
  return existsSync(folder) && statSync(folder).dev !== statSync(base).dev
}

/** Whether a build deletes what is at the path, also when links are followed. */
export function isInOutput(path: string, outputDir: string): boolean {
  const [inner, outer] =
    existsSync(path) && existsSync(outputDir) ? [realpathSync(path), realpathSync(outputDir)] : [path, outputDir]
  return isInside(outer, inner)
}

/**
 * Release 0.1.0 resolved the setting from the server's folder. This gives that place if the host has made it safe from
 * builds, by a link, a volume or `../..`.
 */
function safeOldPlace(setting: string, { serverDir, outputDir }: Standalone): string | undefined {
  const old = resolve(serverDir, setting)
  return existsSync(old) && (!isInOutput(old, outputDir) || isMounted(old, serverDir)) ? old : undefined
}

export function findPluginDir(setting: string, cwd: string): string {
  const standalone = standaloneAround(cwd)
  return (standalone && safeOldPlace(setting, standalone)) ?? resolve(standalone?.projectDir ?? cwd, setting)
}

/**
 * Finds the same folder for the standalone server and for a command in its project. While the project has no store, one
 * that release 0.1.0 left in the output is used where it is, because only a build moves it.
 */
export function findDataDir(setting: string, cwd: string): string {
  const standalone = standaloneAround(cwd)
  const safe = standalone && safeOldPlace(setting, standalone)
  const usual = resolve(standalone?.projectDir ?? cwd, setting)
  if (safe && (holdsStore(safe) || !holdsStore(usual))) return safe
  if (holdsStore(usual)) return usual
  const outputs = standalone ? [standalone] : standalonesOf(cwd)
  return outputs.map(({ serverDir }) => resolve(serverDir, setting)).find(holdsStore) ?? usual
}

/** What a server should say at its start about where its data is, if that is not safe. */
export function dataFolderWarning(dataDir: string, cwd: string): string | undefined {
  const standalone = standaloneAround(cwd)
  const outputDirs = (standalone ? [standalone] : standalonesOf(cwd)).map(({ outputDir }) => outputDir)
  if (!holdsStore(dataDir) || isMounted(dataDir, cwd)) return undefined
  if ([...outputDirs, join(cwd, '.next')].some((outputDir) => isInOutput(dataDir, outputDir))) {
    return (
      `The data folder ${dataDir} is inside the build's output, and is lost when that is removed or replaced. ` +
      'Stop the server, move the folder elsewhere, and name it in STANDIN_DATA_DIR.'
    )
  }
  const left = join(cwd, DEFAULT_DATA_DIR)
  if (standalone && existsSync(join(left, SQLITE_FILE)) && isInOutput(left, standalone.outputDir)) {
    return `There is a second store in ${left}, inside the build's output. This server does not use it, but ${dataDir}.`
  }
  // Next's `server.js` sets this variable. A copy of its folder has no project around it that the data could go to.
  if (!standalone && process.env.__NEXT_PRIVATE_STANDALONE_CONFIG && isInOutput(dataDir, cwd)) {
    return (
      `The data folder ${dataDir} is inside a copy of the standalone build, and is lost when that copy or its ` +
      'container is replaced. Mount a volume there, or set STANDIN_DATA_DIR to a folder that lasts.'
    )
  }
  return undefined
}
