import fc from 'fast-check'
import { getRouteMatcher } from 'next/dist/shared/lib/router/utils/route-matcher.js'
import { getRouteRegex } from 'next/dist/shared/lib/router/utils/route-regex.js'
import { getSortedRoutes } from 'next/dist/shared/lib/router/utils/sorted-routes.js'
import { expect, test } from 'vitest'
import { createMatcher } from '../../lib/app-routes/match.js'
import { propertyRuns } from '../support/property.js'

const route = fc
  .tuple(
    fc.array(fc.constantFrom('a', 'b', 'a.b', '[]'), { maxLength: 3 }),
    fc.constantFrom([], [], ['[...rest]'], ['[[...rest]]']),
  )
  .map(([fixed, rest]) => `/${[...fixed.map((part, depth) => part.replace('[]', `[p${depth}]`)), ...rest].join('/')}`)

/** In the order in which Next tries them. Sets that Next refuses to build are left out. */
const routes = fc
  .uniqueArray(route, { maxLength: 8 })
  .map((list) => {
    try {
      return getSortedRoutes(list)
    } catch {
      return undefined
    }
  })
  .filter(Boolean)

const path = fc
  .array(fc.constantFrom('a', 'b', 'A', 'a.b', 'axb', '%61', 'caf%C3%A9', '%2F', '%25', 'c'), { maxLength: 4 })
  .map((segments) => `/${segments.join('/')}`)

/** Next's own steps: the routes without params by name, then each regular expression in turn. */
function byNext(sorted, given) {
  if (sorted.includes(given)) return given
  if (sorted.includes(decodeURIComponent(given))) return undefined
  return sorted.find((route) => route.includes('[') && getRouteMatcher(getRouteRegex(route))(given))
}

test("the route is the one that Next's matcher finds", () => {
  fc.assert(
    fc.property(routes, path, (sorted, given) => {
      expect(createMatcher(sorted)(given)).toBe(byNext(sorted, given))
    }),
    propertyRuns(2000),
  )
})

test('no text makes matching throw, and a catch-all route takes exactly the paths that can be decoded', () => {
  const match = createMatcher(['/a/[id]', '/[[...rest]]'])
  const text = fc.string({ unit: fc.constantFrom('/', '%', 'a', 'G', 'C3', '~', '.', '\\', '__proto__') })
  fc.assert(
    fc.property(text, (given) => {
      const decode = () => decodeURIComponent(given)
      if (match(`/${given}`)) expect(decode).not.toThrow()
      else expect(decode).toThrow()
    }),
    propertyRuns(2000),
  )
})
