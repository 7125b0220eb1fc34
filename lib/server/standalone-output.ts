/**
 * Where Next's standalone output lies. Its `server.js` changes the working folder to its own, which is
 * `<project>/<distDir>/standalone`, followed in a monorepo by the project's path from the repository's root.
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'

export interface Standalone {
  projectDir: string
  /** Next's `distDir`, which every build empties. */
  outputDir: string
  /** The folder of `server.js`. */
  serverDir: string
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path)
  return way.split(sep)[0] !== '..' && !isAbsolute(way)
}

/** The folder, and then each one above it. */
function upwards(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...upwards(dirname(folder))]
}

/** What the build recorded, if the project has not been moved since. This also covers a `distDir` outside the project. */
function recordedProject(outputDir: string): string | undefined {
  try {
    const { appDir, config } = JSON.parse(readFileSync(join(outputDir, 'required-server-files.json'), 'utf8'))
    return resolve(appDir, config.distDir) === outputDir ? appDir : undefined
  } catch {
    return undefined
  }
}

/** The output whose server runs in `serverDir`. There is none for a project, nor for a copy that was taken out of one. */
export function standaloneAround(serverDir: string): Standalone | undefined {
  if (!existsSync(join(serverDir, 'server.js'))) return undefined
  for (const folder of upwards(serverDir).filter((each) => basename(each) === 'standalone')) {
    const outputDir = dirname(folder)
    // The server has its own copy of `distDir`, under the same relative path as the project has.
    const projectDir =
      recordedProject(outputDir) ??
      upwards(outputDir).find((each) => existsSync(join(serverDir, relative(each, outputDir), 'BUILD_ID')))
    if (projectDir) return { projectDir, outputDir, serverDir }
  }
  return undefined
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch {
    return []
  }
}

/** The project's standalone outputs: in `distDir`, and in any folder of its own that an earlier `distDir` may have been. */
export function standalonesOf(projectDir: string, distDir = '.next'): Standalone[] {
  const outputDirs = new Set([distDir, ...entriesOf(projectDir)].map((name) => resolve(projectDir, name)))
  const pathsFromRoot = upwards(projectDir).map((root) => relative(root, projectDir))
  return [...outputDirs].flatMap((outputDir) =>
    pathsFromRoot
      .map((path) => ({ projectDir, outputDir, serverDir: join(outputDir, 'standalone', path) }))
      .filter(({ serverDir }) => existsSync(join(serverDir, 'server.js'))),
  )
}
