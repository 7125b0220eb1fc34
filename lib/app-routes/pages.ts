import { readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { parseSync } from 'oxc-parser'
import { isInLeftoverRoute } from './leftover-routes.js'
import { filesIn, findAppDir } from './project.js'

export interface AppRoute {
  /** Relative to the project. */
  file: string
  route: string
  /** `parallel` is a page in an `@folder`, which a layout shows beside the page of the same route. */
  kind: 'page' | 'handler' | 'parallel'
}

const isGroup = (folder: string): boolean => /^\(.*\)$/.test(folder) || folder.startsWith('@')
/** Private folders and intercepting routes: neither is the page of a URL. */
const isAside = (folder: string): boolean => /^(_|\(\.+\))/.test(folder)

/** The pages and route handlers of the App Router. `extensions` are those of Next's `pageExtensions`. */
export function findAppRoutes(projectDir: string, extensions: string[]): AppRoute[] {
  const appDir = findAppDir(projectDir)
  return filesIn(join(projectDir, appDir)).flatMap((file): AppRoute[] => {
    const folders = file.split('/')
    const [, name, extension = ''] = folders.pop()?.match(/^(page|route)\.(.+)$/) ?? []
    if (!name || !extensions.includes(extension) || folders.some(isAside) || isInLeftoverRoute(file)) return []
    const route = `/${folders.filter((folder) => !isGroup(folder)).join('/')}`.replace(/%5F/gi, '_')
    const kind = name === 'route' ? 'handler' : folders.some((folder) => folder.startsWith('@')) ? 'parallel' : 'page'
    return [{ file: posix.join(appDir, file), route, kind }]
  })
}

function importsExtensible(file: string, source: string): boolean {
  return (
    source.includes('extensible') &&
    parseSync(file, source, { lang: /\.tsx?$/.test(file) ? undefined : 'jsx' }).module.staticImports.some(
      ({ moduleRequest, entries }) =>
        moduleRequest.value === 'standin/next' && entries.some(({ importName }) => importName.name === 'extensible'),
    )
  )
}

export function findExtensiblePages(projectDir: string, extensions: string[]): AppRoute[] {
  return findAppRoutes(projectDir, extensions).filter(
    ({ kind, file }) => kind === 'page' && importsExtensible(file, readFileSync(join(projectDir, file), 'utf8')),
  )
}
