interface Branch {
  route?: string
  literals: Map<string, Branch>
  param?: Branch
  /** `[...name]` and `[[...name]]`. */
  rest?: string
  optionalRest?: string
}

const isCatchAll = (segment: string): boolean => /^\[\[?\.{3}/.test(segment)

const segmentsOf = (path: string): string[] => path.split('/').filter(Boolean)

function decode(text: string): string | undefined {
  try {
    return decodeURIComponent(text)
  } catch {
    return undefined
  }
}

function add(root: Branch, route: string): void {
  let branch = root
  for (const segment of segmentsOf(route)) {
    if (isCatchAll(segment)) {
      branch[segment.startsWith('[[') ? 'optionalRest' : 'rest'] = route
      return
    }
    const isParam = segment.startsWith('[')
    const next = (isParam ? branch.param : branch.literals.get(segment)) ?? { literals: new Map() }
    if (isParam) branch.param = next
    else branch.literals.set(segment, next)
    branch = next
  }
  branch.route = route
}

function descend(branch: Branch | undefined, segments: string[], depth: number): string | undefined {
  if (!branch) return undefined
  const segment = segments[depth]
  if (segment === undefined) return branch.route ?? branch.optionalRest
  return (
    descend(branch.literals.get(segment), segments, depth + 1) ??
    descend(branch.param, segments, depth + 1) ??
    branch.rest ??
    branch.optionalRest
  )
}

/**
 * Finds the route that Next would serve for a still encoded path, in time that does not grow with the number of
 * routes. As in Next, letter case counts, the most specific route wins, and nothing is served for a path that cannot be
 * decoded or that spells a route without params with needless escapes.
 */
export function createMatcher(routes: string[]): (path: string) => string | undefined {
  const fixed = new Set<string>()
  const root: Branch = { literals: new Map() }
  for (const route of routes) {
    if (route.includes('[')) add(root, route)
    else fixed.add(route)
  }
  return (given) => {
    const path = given.length > 1 && given.endsWith('/') ? given.slice(0, -1) : given
    if (fixed.has(path)) return path
    const decoded = decode(path)
    if (decoded === undefined) return undefined
    if (!fixed.has(decoded)) return descend(root, segmentsOf(path), 0)
    return encodeURI(decoded) === path ? decoded : undefined
  }
}
