import { Validator } from '@cfworker/json-schema'
import { afterAll, expect, it } from 'vitest'
import { ROUTES } from '../../lib/api/routes/index.js'
import { serve } from '../support/server.js'
import { pluginSource, upload } from './fixtures.js'

const site = await serve()
afterAll(site.close)

const text = JSON.stringify(await site.client()('GET /openapi.json'))
const { paths, components, servers } = JSON.parse(text)

function operation(key: string) {
  const [method = '', path = ''] = key.split(' ')
  return paths[path][method.toLowerCase()]
}

it('has each route under an id of its own, and every schema that it refers to', () => {
  const keys = Object.keys(ROUTES)
  expect(new Set(keys.map((key) => operation(key).operationId)).size).toBe(keys.length)
  const referred = new Set([...text.matchAll(/"\$ref":"([^"]+)"/g)].map(([, target]) => target))
  expect(referred).toEqual(new Set(Object.keys(components.schemas).map((name) => `#/components/schemas/${name}`)))
  expect(servers).toEqual([{ url: `${site.url}/api/standin/v1` }])
})

it('describes an upload', () => {
  expect(operation('POST /tenants/{tenant}/plugins')).toMatchObject({
    security: [{ token: ['develop'] }, { session: [] }],
    parameters: [
      { name: 'tenant', in: 'path' },
      { name: 'filename', in: 'query', required: true },
      { name: 'basedOn', in: 'query' },
    ],
    responses: { 200: {}, 201: {}, default: {} },
  })
})

it('describes real requests and answers', async () => {
  const fits = ({ content }: { content: Record<string, { schema: object }> }, value: unknown) => {
    const schema = JSON.stringify({ ...content['application/json']?.schema, $defs: components.schemas })
    return new Validator(JSON.parse(schema.replaceAll('components/schemas', '$defs')), '2020-12').validate(value).valid
  }
  await site.api('POST /tenants', { body: { slug: 'acme', name: 'Acme' } })
  const version = await upload(site.api, 'acme', pluginSource('hello'))
  const body = { plugins: [{ name: 'hello' }] }
  const point = await site.api('PUT /tenants/{tenant}/points/{point}', { tenant: 'acme', point: 'login', body })
  const { requestBody, responses } = operation('PUT /tenants/{tenant}/points/{point}')
  expect([fits(requestBody, body), fits(requestBody, { ...body, extra: 1 })]).toEqual([true, false])
  expect([fits(responses[200], point), fits(responses[200], version)]).toEqual([true, false])
  expect(fits(operation('POST /tenants/{tenant}/plugins').responses[201], version)).toBe(true)
})
