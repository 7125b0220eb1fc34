import { posix } from 'node:path'
import { type AppRoute, findAppRoutes, findExtensiblePages } from '../../../app-routes/pages.js'
import { didYouMean } from '../../../common/suggest.js'
import { stringValue } from '../../../compiler/syntax/nodes.js'
import type { PointDescription } from '../../../points/description.js'
import { findSource, type Layout } from '../layout.js'
import { isClientPage } from '../point/client-page.js'
import { Source } from '../source.js'
import { type Finding, problem } from './findings.js'

function layoutsAbove(appDir: string, file: string): string[] {
  const folder = posix.dirname(file)
  return [...(folder === appDir ? [] : layoutsAbove(appDir, folder)), findSource(folder, 'layout') ?? []].flat()
}

function pageFindings({ appDir }: Layout, { file, route }: AppRoute): Finding[] {
  const page = new Source(file)
  const exported = page.defaultExport()
  const findings = layoutsAbove(appDir, file)
    .filter((each) => stringValue(new Source(each).variable('dynamic')) === 'force-static')
    .map((each) =>
      problem(
        `${each} says dynamic = 'force-static', which hides the request from plugins at ${route}. Move that line to the pages.`,
      ),
    )
  if (isClientPage(page)) {
    findings.push(
      problem(
        `${file} is a client component, but extensible runs on the server. Undo that, and run "standin point add ${route}".`,
      ),
    )
  } else if (exported && !page.isCallOf(page.resolve(exported), 'extensible')) {
    findings.push(problem(`The default export of ${file} must be extensible(point, Page), outside any other wrapper.`))
  }
  return findings
}

/** Each page point needs an extensible page, and each extensible page a point. */
export function checkPages(layout: Layout, points: PointDescription[]): Finding[] {
  const extensible = findExtensiblePages(process.cwd())
  const pages = findAppRoutes(process.cwd()).filter(({ kind }) => kind === 'page')
  const withoutPage = points.flatMap(({ id, route }) => {
    if (!route || extensible.some((page) => page.route === route)) return []
    const file = pages.find((page) => page.route === route)?.file
    if (file) return problem(`The point "${id}" needs ${file} to be extensible. Run "standin point add ${route}".`)
    const hint = didYouMean(
      route,
      pages.map((page) => page.route),
    )
    return problem(`The point "${id}" has the route ${route}, which no page has.${hint}`)
  })
  const withoutPoint = extensible
    .filter((page) => !points.some(({ route }) => route === page.route))
    .map(({ file, route }) => problem(`${file} is extensible, but no point in standin.config has the route ${route}.`))
  return [...withoutPage, ...withoutPoint, ...extensible.flatMap((page) => pageFindings(layout, page))]
}
