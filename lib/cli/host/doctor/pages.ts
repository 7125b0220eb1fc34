import { readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { didYouMean } from '../../../common/suggest.js'
import { stringValue } from '../../../compiler/syntax/nodes.js'
import type { PointDescription } from '../../../points/description.js'
import { appRoutes, extensiblePages } from '../application.js'
import { exportsOf } from '../exports.js'
import { findSource, type Layout } from '../layout.js'
import { isClientPage } from '../point/client-page.js'
import { Source } from '../source.js'
import { type Finding, note, problem } from './findings.js'

const CACHE_EXPORTS = ['revalidate', 'generateStaticParams', 'ensureStatic']
const IMPORTS_SLOT = /import\s*\{[^}]*\bSlot\b[^}]*\}\s*from\s*['"]standin\/next['"]/

function missingPage(id: string, route: string): Finding {
  const pages = appRoutes().filter(({ kind }) => kind === 'page')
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

/** The page, and the layouts around it from the inside out. */
function segmentsOf({ appDir }: Layout, page: string): Source[] {
  const folders = posix.dirname(page).split('/')
  const around = folders.map((_, index) => folders.slice(0, folders.length - index).join('/'))
  const layouts = around.flatMap((folder) => (folder.startsWith(appDir) && findSource(folder, 'layout')) || [])
  return [page, ...layouts].map((file) => new Source(file))
}

const isForcedStatic = (segment: Source): boolean => stringValue(segment.variable('dynamic')) === 'force-static'

function* checkPageCache(segments: Source[], point: PointDescription): Generator<Finding> {
  const forced = segments.find(isForcedStatic)
  if (forced && point.guarded) {
    return yield problem(
      `${forced.file} says dynamic = 'force-static', which hides the visitor from the access rule of "${point.id}".`,
    )
  }
  const cached = forced ?? segments.find((segment) => CACHE_EXPORTS.some((name) => exportsOf(segment, name).length))
  if (!cached) return
  yield note(
    `${cached.file} has Next cache ${point.route}. An override of it that depends on the visitor renders at each request, and repeats reads that only the page cache spared.`,
  )
}

/** Only the page of a point is rendered again for a tenant, so on another such page a slot keeps its default. */
function* checkStaticSlots(layout: Layout, extensible: string[]): Generator<Finding> {
  for (const { kind, file } of appRoutes()) {
    if (kind !== 'page' || extensible.includes(file) || !/\.[jt]sx?$/.test(file)) continue
    const forced = IMPORTS_SLOT.test(readFileSync(file, 'utf8')) && segmentsOf(layout, file).find(isForcedStatic)
    if (!forced) continue
    yield problem(
      `${forced.file} says dynamic = 'force-static', which keeps plugins from the slots of ${file}. Make it a point.`,
    )
  }
}

/** Each page point needs an extensible page, and each extensible page a point. */
export function* checkPages(layout: Layout, points: PointDescription[]): Generator<Finding> {
  const pages = extensiblePages()
  for (const { id, route } of points) {
    if (route && !pages.some((page) => page.route === route)) yield missingPage(id, route)
  }
  for (const { file, route } of pages) {
    const point = points.find((each) => each.route === route)
    if (point) yield* checkPageCache(segmentsOf(layout, file), point)
    else yield problem(`${file} is extensible, but no point in standin.config has the route ${route}.`)
    yield* checkExport(file)
  }
  yield* checkStaticSlots(
    layout,
    pages.map(({ file }) => file),
  )
}
