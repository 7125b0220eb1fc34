import { afterAll, expect, test } from 'vitest'
import { defineConfig, definePage } from '../../lib/points/index.js'
import { serve } from '../support/server.js'

const points = [
  definePage({ id: 'home', route: '/s/[subdomain]', publicPath: '/', description: '' }),
  definePage({
    id: 'post',
    route: '/s/[subdomain]/[...path]',
    publicPath: '/blog/[...path]',
    sampleParams: { path: ['2026', 'a b'] },
    description: '',
  }),
]
const FAULTY = {
  throws: () => JSON.parse('{'),
  script: () => 'javascript:alert(1)',
  query: () => 'https://a.test/?a',
  none: () => null,
}
const site = await serve({
  env: { STANDIN_LOG_LEVEL: 'silent' },
  config: {
    points,
    limits: { cpuMs: 10_000, initCpuMs: 10_000, wallMs: 60_000, compileMs: 60_000 },
    tenantUrl: ({ slug, externalId, domains: [domain] }) =>
      slug in FAULTY ? FAULTY[slug]() : domain ? `https://${domain}/` : `https://app.test/org/${externalId}`,
  },
})
afterAll(site.close)
const save = (tenant) => site.server.hostTenants.save(tenant, {})

test("previews, drafts and links lead to the address that the host gives, at the point's public path", async () => {
  await save({ externalId: 1, slug: 'acme', domains: ['acme.example'] })
  await save({ externalId: 2, slug: 'globex' })
  const tenant = 'acme'
  expect(await site.api('GET /tenants/{tenant}', { tenant })).toMatchObject({
    url: 'https://acme.example',
    externalId: '1',
  })
  const preview = await site.api('POST /tenants/{tenant}/previews', { tenant, body: { point: 'home', plugins: [] } })
  expect(preview.url).toBe(`https://acme.example/?standin-preview=${preview.token}`)

  const body = `import { definePlugin } from 'standin/plugin'
    export default definePlugin({ name: 'post', points: { post: { component: () => <p>Post</p> } } })`
  const draft = await site.api('POST /tenants/{tenant}/drafts', {
    tenant: 'globex',
    query: { filename: 'post.tsx' },
    body,
  })
  expect(draft.preview.liveUrl).toBe('https://app.test/org/2/blog/2026/a%20b?standin-preview=off')
  expect((await site.api('GET /tenants/{tenant}/site', { tenant })).points[0]).toMatchObject({
    samplePath: '/',
    sampleParams: { subdomain: 'sample' },
  })
})

test.each(Object.keys(FAULTY))(
  'a tenant for which the function gives no address (%s) keeps its subdomain',
  async (tenant) => {
    await save({ externalId: tenant, slug: tenant })
    expect((await site.api('GET /tenants/{tenant}', { tenant })).url).toBe(`http://${tenant}.localhost:${site.port}`)
  },
)

test.each(['', 'blog', '//other.test', '/a?b', 'https://a.test/', '/[id]'])(
  'the publicPath %j is refused',
  (publicPath) => {
    expect(() => defineConfig({ points: [{ ...points[0], publicPath }] })).toThrow('publicPath of "home"')
  },
)
