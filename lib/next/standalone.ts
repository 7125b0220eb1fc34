import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { distPath } from '../common/paths.js'

function locate(name: string, from: string): string | undefined {
  const candidate = join(from, 'node_modules', name)
  if (existsSync(candidate)) return candidate
  return dirname(from) === from ? undefined : locate(name, dirname(from))
}

function collect(folder: string, found: Set<string>, also: string[] = []): void {
  const { dependencies, optionalDependencies } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  for (const name of [...also, ...Object.keys({ ...dependencies, ...optionalDependencies })]) {
    const dependency = locate(name, folder)
    if (!dependency || found.has(dependency)) continue
    found.add(dependency)
    collect(dependency, found)
  }
}

/** Node loads the server, its workers and their packages by itself, so Next's tracing cannot find them. */
export function standaloneFiles(projectDir: string): string[] {
  const root = distPath('..')
  const folders = new Set([join(root, 'dist')])
  collect(root, folders, ['react', 'react-dom'])
  return [join(root, 'package.json'), ...[...folders].map((folder) => join(folder, '**/*'))].map(
    (glob) => `./${relative(projectDir, glob).replaceAll('\\', '/')}`,
  )
}
