/**
 * Node loads Standin's server, its workers and their packages by itself, so Next's tracing cannot find them. They are
 * copied into the standalone output in the layout that the package manager gave them, with its links.
 */
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import type { NextConfig } from 'next'
import { messageOf, StandinError } from '../common/errors.js'
import { distPath } from '../common/paths.js'

interface Packages {
  /** The real path of each package. */
  folders: Set<string>
  /** Maps the place where Node looks for a package to its real path, where the two differ. */
  links: Map<string, string>
}

/** Next copies its own files into the output, and the others are needed only to compile the SQLite addon. */
const NOT_LOADED = new Set(['next', 'node-gyp', 'node-addon-api', 'prebuild-install'])
/** Nested packages are copied separately, as dependencies. `obj.target` is left over from compiling an addon. */
const NOT_COPIED = new Set(['node_modules', 'obj.target'])

const readJson = (file: string) => JSON.parse(readFileSync(file, 'utf8'))

function locate(name: string, from: string): string | undefined {
  const candidate = join(from, 'node_modules', name)
  if (existsSync(candidate)) return candidate
  return dirname(from) === from ? undefined : locate(name, dirname(from))
}

function collect(folder: string, found: Packages): Packages {
  const { dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta } = readJson(
    join(folder, 'package.json'),
  )
  const peers = Object.keys(peerDependencies ?? {}).filter((name) => !peerDependenciesMeta?.[name]?.optional)
  for (const name of [...Object.keys({ ...dependencies, ...optionalDependencies }), ...peers]) {
    const place = NOT_LOADED.has(name) ? undefined : locate(name, folder)
    if (!place) continue
    const real = realpathSync(place)
    if (real !== place) found.links.set(place, real)
    if (found.folders.has(real)) continue
    found.folders.add(real)
    collect(real, found)
  }
  return found
}

/** Copies the package in `root` and all that it depends on from below `tracingRoot` to the same places in `output`. */
export function copyPackage(root: string, tracingRoot: string, output: string): void {
  function inOutput(path: string): string {
    const inside = relative(tracingRoot, path)
    if (inside.split(sep)[0] !== '..' && !isAbsolute(inside)) return join(output, inside)
    const fix = 'Set outputFileTracingRoot in next.config to a folder that holds both.'
    throw new StandinError('config-invalid', `${path} is outside ${tracingRoot}, which the output mirrors. ${fix}`)
  }
  const { folders, links } = collect(root, { folders: new Set(), links: new Map() })
  for (const from of [join(root, 'package.json'), join(root, 'dist'), ...folders]) {
    cpSync(from, inOutput(from), {
      recursive: true,
      dereference: true,
      filter: (path) => path === from || !NOT_COPIED.has(basename(path)),
    })
  }
  for (const [place, real] of links) {
    const link = inOutput(place)
    mkdirSync(dirname(link), { recursive: true })
    rmSync(link, { recursive: true, force: true })
    symlinkSync(relative(dirname(link), inOutput(real)), link, 'junction')
  }
}

function completeOutput(projectDir: string, distDir: string): void {
  const output = join(distDir, 'standalone')
  if (!existsSync(output)) return
  const { relativeAppDir } = readJson(join(distDir, 'required-server-files.json'))
  const steps = String(relativeAppDir).split(/[\\/]/).filter(Boolean)
  const tracingRoot = resolve(realpathSync(projectDir), ...steps.map(() => '..'))
  copyPackage(realpathSync(distPath('..')), tracingRoot, output)
}

/**
 * Next writes the standalone output last, and calls no hook after that, so the copy is made as the build's process ends.
 * `outputFileTracingIncludes` cannot do it: it takes patterns of files, and pnpm's layout is made of links.
 */
export function withStandaloneFiles({ compiler }: NextConfig): NextConfig['compiler'] {
  return {
    ...compiler,
    async runAfterProductionCompile(build) {
      await compiler?.runAfterProductionCompile?.(build)
      process.once('exit', (code) => {
        try {
          if (code === 0) completeOutput(build.projectDir, resolve(build.projectDir, build.distDir))
        } catch (error) {
          console.error(`Standin could not be copied into the standalone output. ${messageOf(error)}`)
          process.exitCode = 1
        }
      })
    },
  }
}
