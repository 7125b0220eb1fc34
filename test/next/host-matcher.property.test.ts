import fc from 'fast-check'
import { getMiddlewareMatchers } from 'next/dist/build/analysis/get-page-static-info.js'
import { FLIGHT_HEADERS } from 'next/dist/client/components/app-router-headers.js'
import { getMiddlewareRouteMatcher } from 'next/dist/shared/lib/router/utils/middleware-route-matcher.js'
import { NextRequest } from 'next/server.js'
import { expect, test } from 'vitest'
import { compileMatcher, STANDIN_ENTRY } from '../../lib/next/host-matcher.js'
import { propertyRuns } from '../support/property.js'

const joined = (...segments) =>
  fc.array(fc.constantFrom(...segments), { maxLength: 3 }).map((all) => `/${all.join('/')}`)

const sources = fc.oneof(
  joined('shop', 'é', 'a.b', ':id', ':rest*', ':some+', ':one?', '(shop|api)', ':n(\\d+)', '(.*)'),
  fc.constantFrom('/((?!_next/).*)', '/((?!api|_next/static|.*\\.png$).*)', '/((?!.*\\.(?:png|b)$).*)', '/shop(.*)'),
  fc.constantFrom('/shop:rest*', '/(en|de)/:path*', '/((?!api|.*\\..*).*)', '/:path*'),
)
const conditions = fc.array(
  fc.constantFrom(
    { type: 'header', key: 'next-router-prefetch' },
    { type: 'header', key: 'Purpose', value: 'pre.*' },
    { type: 'cookie', key: 'session' },
    { type: 'cookie', key: 'session', value: 'a b|c' },
    { type: 'query', key: 'q' },
    { type: 'query', key: 'q', value: '\\d+' },
    { type: 'host', value: '(?<name>.*)\\.example' },
  ),
  { maxLength: 2 },
)
const entries = fc.oneof(
  sources,
  fc.record(
    { source: sources, has: conditions, missing: conditions, locale: fc.constant(false) },
    { requiredKeys: ['source'] },
  ),
)
const requests = fc.record({
  path: joined('shop', 'Shop', 'api', '%C3%A9', '%73hop', '%zz', 'a.b', 'axb', '12', 'x.png', 'shop.json', '_next'),
  slash: fc.boolean(),
  search: fc.constantFrom('', '?q=', '?q=1', '?q=x', '?q=1&q=x', '?q=&q=2'),
  headers: fc.record(
    {
      host: fc.constantFrom('Acme.example:3000', 'localhost'),
      'next-router-prefetch': fc.constant('1'),
      purpose: fc.constantFrom('prefetch', 'other', ''),
      cookie: fc.constantFrom('session=c', 'a=1; session=a%20b', 'session=', 'session=x; session=c', 'session="c"'),
    },
    { requiredKeys: ['host'] },
  ),
})
const I18N = { locales: ['en', 'de'], defaultLocale: 'en' }
const sites = fc.record({ basePath: fc.constantFrom('', '/base'), locale: fc.constantFrom('', '', 'en', 'de') })

/** Next's router asks its matcher twice, with the path as it came and decoded. It has put in the default locale. */
function nextTakes(matcher, { basePath, locale }, { path, slash, search, headers }) {
  const takes = getMiddlewareRouteMatcher(getMiddlewareMatchers(matcher, { basePath, i18n: locale ? I18N : null }))
  const routed = address(basePath + (locale && `/${locale}`), path, slash)
  const params = new URLSearchParams(search)
  const values = params.getAll('q')
  const query = { q: values.length > 1 ? values : values[0] }
  const paths = routed.includes('%zz') ? [routed] : [routed, decodeURIComponent(routed)]
  return paths.some((each) => takes(each, { headers }, query))
}

const address = (prefix, path, slash) => `${prefix}${path === '/' ? '' : path}${slash ? '/' : ''}` || '/'

function standinTakes(matcher, { basePath, locale }, { path, slash, search, headers }) {
  const shown = Object.entries(headers).filter(([name]) => !FLIGHT_HEADERS.includes(name))
  const url = `http://localhost${address(basePath + (locale === 'de' ? '/de' : ''), path, slash)}${search}`
  const request = new NextRequest(url, { headers: shown, nextConfig: { basePath, i18n: locale ? I18N : null } })
  return compileMatcher([STANDIN_ENTRY, ...matcher])(request, headers)
}

test("the host's function runs on exactly the requests that Next takes for the host's matcher", () => {
  let taken = 0
  const matchers = fc.array(entries, { minLength: 1, maxLength: 2 })
  const property = fc.property(matchers, sites, requests, (matcher, site, request) => {
    // Next has no locales below `_next`.
    fc.pre(!site.locale || !request.path.startsWith('/_next'))
    const isDefaultRoot = site.locale === 'en' && !site.basePath && request.path === '/'
    const slashes = isDefaultRoot ? [true, false] : [request.slash]
    const expected = slashes.some((slash) => nextTakes(matcher, site, { ...request, slash }))
    taken += Number(expected)
    expect(standinTakes(matcher, site, request)).toBe(expected)
  })
  fc.assert(property, propertyRuns(3000))
  expect(taken).toBeGreaterThan(300)
})

test.each([
  ['', '/', true],
  ['/base', '/', true],
  ['/base', '/shop/a.b', true],
  ['', '/apiary', true],
  ['', '/api/upload', false],
  ['', '/_next/static/a.js', false],
])("under the base path %j, whether Standin's own entry takes %s", (basePath, path, expected) => {
  const request = { path, slash: false, search: '', headers: {} }
  expect(nextTakes([STANDIN_ENTRY], { basePath, locale: '' }, request)).toBe(expected)
})
