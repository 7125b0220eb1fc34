import fc from 'fast-check'
import { getMiddlewareMatchers } from 'next/dist/build/analysis/get-page-static-info.js'
import { expect, test } from 'vitest'
import { matcherTakes } from '../../lib/cli/host/doctor/matcher.js'
import { propertyRuns } from '../support/property.js'

const joined = (...segments) =>
  fc.array(fc.constantFrom(...segments), { maxLength: 3 }).map((all) => `/${all.join('/')}`)
const matchers = fc.oneof(
  joined('shop', 'a.b', ':id', ':rest*', ':some+', ':one?', '(shop|api)', ':n(\\d+)', '(.*)'),
  fc.constantFrom('/((?!_next/).*)', '/((?!api|_next/static|.*\\.png$).*)', '/((?!.*\\.(?:png|b)$).*)', '/shop(.*)'),
)

test("a proxy's matcher takes the paths that it takes in Next", () => {
  const property = fc.property(matchers, joined('shop', 'api', 'a.b', 'axb', '12', 'x.png'), (matcher, path) => {
    const [{ regexp }] = getMiddlewareMatchers([matcher], {})
    expect(matcherTakes(matcher, path)).toBe(new RegExp(regexp).test(path))
  })
  fc.assert(property, propertyRuns(500))
})
