import type { RouteTable } from '../app-routes/table.js'
import { createMatcher, overridePath } from '../points/match.js'
import type { Point } from '../points/types.js'

export interface RoutedPoint {
  id: string
  route: string
  forceStatic: boolean
}

export type PointFinder = (path: string) => RoutedPoint | undefined

/** Finds a point by the path of its page or of its override route. One whose page is not extensible is never found. */
export function createPointFinder(points: Point[], { extensible, others }: RouteTable): PointFinder {
  const overrides = Object.keys(extensible).map((route) => overridePath(route, route))
  const match = createMatcher([...Object.keys(extensible), ...overrides, ...others])
  const byRoute = new Map<string | undefined, RoutedPoint>()
  for (const point of points) {
    if (point.kind !== 'page') continue
    const page = extensible[point.route]
    if (!page) continue
    const routed = { id: point.id, route: point.route, ...page }
    byRoute.set(point.route, routed).set(overridePath(point.route, point.route), routed)
  }
  return (path) => byRoute.get(match(path))
}
