import type { RouteTable } from '../app-routes/table.js'
import { createMatcher } from '../points/match.js'
import type { Point } from '../points/types.js'

export interface RoutedPoint {
  id: string
  route: string
  forceStatic: boolean
}

export type PointFinder = (path: string) => RoutedPoint | undefined

/** A point whose page is not extensible is never found: there would be no override route to rewrite to. */
export function createPointFinder(points: Point[], { extensible, others }: RouteTable): PointFinder {
  const match = createMatcher([...Object.keys(extensible), ...others])
  const byRoute = new Map<string | undefined, RoutedPoint>()
  for (const point of points) {
    if (point.kind !== 'page') continue
    const page = extensible[point.route]
    if (page) byRoute.set(point.route, { id: point.id, route: point.route, ...page })
  }
  return (path) => byRoute.get(match(path))
}
