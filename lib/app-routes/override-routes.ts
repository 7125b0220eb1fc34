import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { parseSync } from 'oxc-parser'
import { isCatchAll, isOverridePath, OVERRIDE_SEGMENT } from '../points/match.js'
import { type AppRoute, findAppRoutes, findExtensiblePages } from './pages.js'
import { filesIn, findAppDir } from './project.js'

export interface RouteFault {
  /** Relative to the project. */
  file: string
  fault: 'missing' | 'stale' | 'orphaned'
}

const HEADER = '// Written by `standin sync`. Commit it, and do not edit it.\n'
const WRAPPING_FILE = /^(layout|template|loading|error|not-found|forbidden|unauthorized)\.[jt]sx?$/
const FORWARDED = ['default', 'generateMetadata', 'generateViewport', 'metadata', 'viewport']

const importPath = (from: string, to: string): string => posix.relative(posix.dirname(from), to).replace(/\.\w+$/, '')

function pageSource(original: string): string {
  return `${HEADER}import { overrideRoute } from 'standin/next/server'
import * as original from '${original}'

const route = overrideRoute(original)

export const dynamic = 'force-dynamic'
export const generateMetadata = route.generateMetadata
export const generateViewport = route.generateViewport
export default route.Page
`
}

function forwardingSource(projectDir: string, file: string, original: string): string {
  const { module } = parseSync(original, readFileSync(join(projectDir, original), 'utf8'), { lang: 'tsx' })
  const exported = module.staticExports.flatMap(({ entries }) => entries.map((entry) => entry.exportName.name))
  const names = FORWARDED.filter((name) => name === 'default' || exported.includes(name))
  const directive = posix.basename(file).startsWith('error.') ? "'use client'\n\n" : ''
  return `${HEADER}${directive}export { ${names.join(', ')} } from '${importPath(file, original)}'\n`
}

/** The files of one override route. Nothing may follow a catch-all, so its layouts are repeated beside it. */
function overrideFiles(projectDir: string, { file: page, kind }: AppRoute): [file: string, source: string][] {
  const folders = page.split('/').slice(0, -1)
  const catchAll = folders.findIndex(isCatchAll)
  const fork = catchAll < 0 ? folders.length : catchAll
  const twinOf = (file: string): string => file.split('/').toSpliced(fork, 0, OVERRIDE_SEGMENT).join('/')
  const wrappers = folders.slice(fork).flatMap((_name, depth) => {
    const folder = folders.slice(0, fork + depth + 1).join('/')
    return readdirSync(join(projectDir, folder)).flatMap((name) =>
      WRAPPING_FILE.test(name) ? `${folder}/${name}` : [],
    )
  })
  return [page, ...wrappers].map((file) => {
    const twin = twinOf(file)
    const isPoint = file === page && kind === 'page'
    return [twin, isPoint ? pageSource(importPath(twin, file)) : forwardingSource(projectDir, twin, file)]
  })
}

function expectedFiles(projectDir: string): Map<string, string> {
  const pages = findExtensiblePages(projectDir)
  const routes = new Set(pages.map(({ route }) => route))
  const beside = findAppRoutes(projectDir).filter(({ kind, route }) => kind === 'parallel' && routes.has(route))
  return new Map([...pages, ...beside].flatMap((page) => overrideFiles(projectDir, page)))
}

/** The host's formatter may change quotes, semicolons, line ends and the order of imports. */
function essence(source: string): string {
  return source
    .split('\n')
    .map((line) => line.replace(/[\s;'"]/g, ''))
    .sort()
    .join('')
}

export function checkOverrideRoutes(projectDir: string, expected = expectedFiles(projectDir)): RouteFault[] {
  const appDir = findAppDir(projectDir)
  const read = (file: string): string => readFileSync(join(projectDir, file), 'utf8')
  const faults: RouteFault[] = []
  for (const [file, source] of expected) {
    if (!existsSync(join(projectDir, file))) faults.push({ file, fault: 'missing' })
    else if (essence(read(file)) !== essence(source)) faults.push({ file, fault: 'stale' })
  }
  for (const name of filesIn(join(projectDir, appDir)).filter(isOverridePath)) {
    const file = posix.join(appDir, name)
    if (!expected.has(file) && read(file).includes(HEADER.trim())) faults.push({ file, fault: 'orphaned' })
  }
  return faults
}

/** Mends every fault, and returns what it mended. */
export function syncOverrideRoutes(projectDir: string): RouteFault[] {
  const expected = expectedFiles(projectDir)
  const faults = checkOverrideRoutes(projectDir, expected)
  for (const { file } of faults) {
    const path = join(projectDir, file)
    const source = expected.get(file)
    if (source) {
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, source)
      continue
    }
    rmSync(path)
    for (let folder = dirname(path); readdirSync(folder).length === 0; folder = dirname(folder)) rmdirSync(folder)
  }
  return faults
}
