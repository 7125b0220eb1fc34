import { readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { findAppRoutes, findExtensiblePages } from '../../../app-routes/pages.js'
import { filesIn } from '../../../app-routes/project.js'
import { didYouMean } from '../../../common/suggest.js'
import { stringValue } from '../../../compiler/syntax/nodes.js'
import type { PointDescription } from '../../../points/description.js'
import type { Layout } from '../layout.js'
import { isClientPage } from '../point/client-page.js'
import { Source } from '../source.js'
import { type Finding, problem } from './findings.js'

const IMPORTS_POINT = /import\s*\{[^}]*\b(extensible|Slot)\b[^}]*\}\s*from\s*['"]standin\/next['"]/

function missingPage(id: string, route: string): Finding {
  const pages = findAppRoutes(process.cwd()).filter(({ kind }) => kind === 'page')
  const file = pages.find((page) => page.route === route)?.file
  if (file) return problem(`The point "${id}" needs ${file} to be extensible. Run "standin point add ${route}".`)
  const routes = pages.map((page) => page.route)
  return problem(`The point "${id}" has the route ${route}, which no page has.${didYouMean(route, routes)}`)
}

function* checkExport(file: string): Generator<Finding> {
  const page = new Source(file)
  if (isClientPage(page)) {
    yield problem(`${file} is a client component, where extensible cannot run. Undo it, and use "standin point add".`)
  } else if (page.defaultExport() && !page.exportsCallOf('extensible')) {
    yield problem(`The default export of ${file} must be extensible(point, Page), outside any other wrapper.`)
  }
}

/** Below such a layout Next hides the request, and with it the tenant. */
function* checkStaticLayouts({ appDir }: Layout): Generator<Finding> {
  const files = filesIn(appDir).flatMap((name) => (/\.[jt]sx?$/.test(name) ? `${appDir}/${name}` : []))
  for (const layout of files.filter((file) => posix.parse(file).name === 'layout')) {
    if (stringValue(new Source(layout).variable('dynamic')) !== 'force-static') continue
    const below = files.filter((file) => file.startsWith(`${posix.dirname(layout)}/`))
    const point = below.find((file) => IMPORTS_POINT.test(readFileSync(file, 'utf8')))
    if (!point) continue
    yield problem(`${layout} says dynamic = 'force-static', which keeps plugins from ${point}. Say it in the pages.`)
  }
}

/** Each page point needs an extensible page, and each extensible page a point. */
export function* checkPages(layout: Layout, points: PointDescription[]): Generator<Finding> {
  const pages = findExtensiblePages(process.cwd())
  for (const { id, route } of points) {
    if (route && !pages.some((page) => page.route === route)) yield missingPage(id, route)
  }
  for (const { file, route } of pages) {
    if (!points.some((point) => point.route === route)) {
      yield problem(`${file} is extensible, but no point in standin.config has the route ${route}.`)
    }
    yield* checkExport(file)
  }
  yield* checkStaticLayouts(layout)
}
