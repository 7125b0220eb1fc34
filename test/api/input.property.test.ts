import fc from 'fast-check'
import { afterAll, expect, it } from 'vitest'
import { pathOf } from '../../lib/api/client.js'
import { ROUTES, type RouteKey } from '../../lib/api/routes/index.js'
import type { Route } from '../../lib/api/routes/route.js'
import { propertyRuns } from '../support/property.js'
import { serve } from '../support/server.js'
import { pluginSource, upload } from './fixtures.js'

const site = await serve()
await site.api('POST /tenants', { body: { slug: 'acme', name: 'Acme' } })
await upload(site.api, 'acme', pluginSource('hello'))
afterAll(site.close)

const ODD = [
  '\0',
  '%',
  '__proto__',
  'constructor',
  '-1',
  '99999999999999999999',
  '1.5',
  'latest',
  '1',
  'login',
  'hello',
]
const text = fc.oneof(fc.constantFrom(...ODD), fc.string({ unit: 'grapheme', minLength: 1 }))
const choices = fc.array(
  fc.record(
    { name: text, version: fc.maxSafeInteger(), settings: fc.dictionary(text, fc.jsonValue()) },
    { requiredKeys: ['name'] },
  ),
  { maxLength: 2 },
)
const value = fc.oneof(text, choices, fc.maxSafeInteger(), fc.jsonValue({ maxDepth: 2 }))

function someOf(names: string[], values: fc.Arbitrary<unknown>) {
  return fc.record(Object.fromEntries(names.map((name) => [name, values])), { requiredKeys: [] })
}

const keys = (Object.keys(ROUTES) as RouteKey[]).filter((key) => !/^DELETE .*\{(tenant|name)\}$/.test(key))
const calls = fc.constantFrom(...keys).chain((key) => {
  const { query, body }: Route = ROUTES[key]
  return fc.record({
    key: fc.constant(key),
    params: fc.record({ id: text, name: text, version: text, point: text, domain: text, collection: text }),
    query: someOf(Object.keys(query?.shape ?? {}), text),
    body: typeof body === 'object' ? someOf(Object.keys(body.shape), value) : fc.constant(body),
  })
})

it("answers odd paths, queries and bodies without an error of the server's", async () => {
  const headers = { host: 'localhost', authorization: `Bearer ${site.adminToken}` }
  const property = fc.asyncProperty(calls, async ({ key, params, query, body }) => {
    const path = (pathOf as (key: string, input: object) => string)(key, { ...params, tenant: 'acme', query })
    const init = { method: key.split(' ')[0], headers, body: JSON.stringify(body) }
    const response = await site.server.handle(new Request(`http://localhost${path}`, init))
    expect(response.status, await response.text()).toBeLessThan(500)
  })
  await fc.assert(property, propertyRuns(400))
})
