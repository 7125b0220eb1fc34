import { join } from 'node:path'
import { createMatcher } from '../points/match.js'
import { findAppRoutes, findExtensiblePages } from './pages.js'
import { filesIn } from './project.js'

/** What the proxy must know of the host's routes to match a point exactly when Next would serve its page. */
export interface RouteTable {
  /** The routes that have an override route. */
  extensible: Record<string, { forceStatic: boolean }>
  /** Everything else that can win a path: pages, route handlers, public files. */
  others: string[]
}

const METADATA_FILE = /^(favicon\.ico|robots\.txt|sitemap\.xml|manifest\.(json|webmanifest))$/
const GENERATED_METADATA = ['/robots.txt', '/sitemap.xml', '/manifest.webmanifest']

function pagesRouterRoutes(projectDir: string): string[] {
  return ['pages', 'src/pages']
    .flatMap((folder) => filesIn(join(projectDir, folder)))
    .filter((file) => /\.[jt]sx?$/.test(file))
    .map((file) => `/${file.replace(/(^|\/)index\.\w+$|\.\w+$/, '')}`)
}

export function readRouteTable(projectDir: string): RouteTable {
  const pages = findExtensiblePages(projectDir)
  const extensible = Object.fromEntries(pages.map(({ route, forceStatic }) => [route, { forceStatic }]))
  const matchExtensible = createMatcher(Object.keys(extensible))
  const files = [
    ...filesIn(join(projectDir, 'public')).map((file) => `/${file}`),
    ...['app', 'src/app'].flatMap((folder) => metadataRoutes(join(projectDir, folder))),
  ]
  return {
    extensible,
    others: [
      ...findAppRoutes(projectDir).flatMap(({ route }) => (route in extensible ? [] : route)),
      ...pagesRouterRoutes(projectDir),
      ...files.filter((file) => !file.includes('[') && matchExtensible(encodeURI(file))),
    ],
  }
}

function metadataRoutes(appDir: string): string[] {
  return filesIn(appDir).flatMap((file) => {
    if (METADATA_FILE.test(file) || /^(apple-)?icon\d?\.(ico|jpe?g|png|svg)$/.test(file)) return `/${file}`
    const name = file.match(/^(\w+)\.[jt]sx?$/)?.[1]
    return GENERATED_METADATA.filter((route) => route.startsWith(`/${name}.`))
  })
}
