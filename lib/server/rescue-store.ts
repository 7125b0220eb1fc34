/** Release 0.1.0 kept a standalone server's data inside the build's output, which the next build empties. */
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  symlinkSync,
} from 'node:fs'
import { dirname, join, relative, resolve } from 'node:path'
import { messageOf, StandinError } from '../common/errors.js'
import { SQLITE_FILE } from '../store/sqlite/file.js'
import { DEFAULT_DATA_DIR, holdsStore, isInOutput } from './data-folder.js'
import { isInside, type Standalone, standalonesOf } from './standalone-output.js'

const OWN_FILE = /^(standin\.db|secret|admin-token)/

/** The server may have had a `STANDIN_DATA_DIR` that the build is not given, so the output is searched. */
function searchForStores(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true })
  if (entries.some(({ name }) => name === 'BUILD_ID')) return []
  const below = entries
    .filter((entry) => entry.isDirectory() && entry.name !== 'node_modules')
    .flatMap(({ name }) => searchForStores(join(folder, name)))
  return entries.some(({ name }) => name === SQLITE_FILE || name === 'admin-token') ? [...below, folder] : below
}

function refusal(from: string, why: string): StandinError {
  return new StandinError(
    'config-invalid',
    `Next was stopped, because it would delete Standin's data in ${from}. ${why}`,
  )
}

function isSameFile(one: string, other: string): boolean {
  return (
    [one, other].every((path) => existsSync(path) && lstatSync(path).isFile()) &&
    readFileSync(one).equals(readFileSync(other))
  )
}

/**
 * Renames and never copies, so that a server which still has the database open goes on writing to the moved files. A link
 * takes the folder's place for that server's sake. Next removes a link without following it.
 */
function move(from: string, to: string, names: string[]): void {
  const isWhole = names.length === readdirSync(from).length
  mkdirSync(dirname(to), { recursive: true })
  if (isWhole && !existsSync(to)) renameSync(from, to)
  else {
    mkdirSync(to, { recursive: true, mode: 0o700 })
    for (const name of names) renameSync(join(from, name), join(to, name))
    if (!isWhole) return
    rmdirSync(from)
  }
  symlinkSync(to, from, 'junction')
}

/** Moves one data folder into the project. Gives its new place, or undefined if nothing had to be moved. */
function rescue(from: string, { projectDir, outputDir, serverDir }: Standalone): string | undefined {
  const to = resolve(projectDir, relative(serverDir, from))
  if (!isInOutput(from, outputDir)) {
    // The host has linked the folder to a safe place. The data survives the build, but the link does not.
    if (!existsSync(to)) symlinkSync(realpathSync(from), to, 'junction')
    return undefined
  }
  const names = readdirSync(from).filter((name) => !isInside(from, serverDir) || OWN_FILE.test(name))
  if (names.every((name) => isSameFile(join(from, name), join(to, name)))) return undefined
  if (names.some((name) => existsSync(join(to, name))) || (existsSync(join(from, SQLITE_FILE)) && holdsStore(to))) {
    throw refusal(
      from,
      `It cannot be moved to ${to}, which holds other data, perhaps from "next dev". Stop the server, and keep the one ` +
        `that you want in ${to}. For the standalone server's:\n  mv "${to}" "${to}.other" && mv "${from}" "${to}"`,
    )
  }
  try {
    move(from, to, names)
    return to
  } catch (error) {
    throw refusal(from, `It could not be moved (${messageOf(error)}). Stop the server, and move it to ${to} yourself.`)
  }
}

/** Moves every store out of the project's standalone output, or throws. Call it before Next empties `distDir`. */
export function rescueStores(projectDir: string, distDir = '.next', env = process.env): void {
  const setting = env.STANDIN_DATA_DIR?.trim() || DEFAULT_DATA_DIR
  const named = resolve(projectDir, setting)
  if (holdsStore(named) && isInOutput(named, resolve(projectDir, distDir))) {
    throw refusal(named, 'Stop the server, move that folder elsewhere, and name its new place in STANDIN_DATA_DIR.')
  }
  for (const output of standalonesOf(projectDir, distDir)) {
    const { serverDir, outputDir } = output
    const expected = [setting, DEFAULT_DATA_DIR].map((name) => resolve(serverDir, name))
    const found = new Set([...expected, ...searchForStores(join(outputDir, 'standalone'))])
    for (const from of found) {
      const to = isInside(outputDir, from) && holdsStore(from) && rescue(from, output)
      if (to) console.warn(`Standin moved its data from ${from}, which a build deletes, to ${to}.`)
    }
  }
}
