import { afterAll, beforeAll } from 'vitest'
import { workspace } from '../support/command.js'
import { type Site, serve } from '../support/server.js'

/** A plugin's source. `points` and `fields` are code. */
export const plugin = (name, points = 'home: { component: () => <h1>Hello</h1> }', fields = '') => `
import { definePlugin, Original } from 'standin/plugin'
export default definePlugin({ name: '${name}', ${fields && `${fields},`} points: { ${points} } })
`

/** Runs a tenant's plugin at a page point as a request would, and gives the outcome as text. */
export async function visit({ server }: Site, slug: string, pointId = 'home', { search = '', token = '' } = {}) {
  const tenant = server.lookup.bySlug(slug)
  const audience = { tenant, visitorKey: null, preview: token ? await server.openPreview(tenant.id, token) : null }
  const [chosen] = server.runtime.select(audience, pointId)
  if (!chosen) return 'the original'
  const point = server.config.points.find(({ id }) => id === pointId)
  const request = { method: 'GET', path: '/', params: {}, search, locale: 'en', headers: {} }
  const outcome = await server.runtime.render(
    { ...audience, user: null, request, address: '192.0.2.1' },
    point,
    chosen,
    { data: point.sample },
  )
  return JSON.stringify(outcome)
}

/** One real server for a test file. `author()` gives a test a new tenant, and a folder that is signed in to it. */
export function useSite(options?) {
  const site = {} as Site
  let tenants = 0
  beforeAll(async () => void Object.assign(site, await serve(options)))
  afterAll(() => site.close?.())

  async function newTenant() {
    const slug = `shop${++tenants}`
    await site.api('POST /tenants', { body: { slug, name: `Shop ${tenants}` } })
    return slug
  }

  async function author(files = {}) {
    const tenant = await newTenant()
    const upload = (body, filename = 'plugin.tsx') =>
      site.api('POST /tenants/{tenant}/plugins', { tenant, query: { filename }, body })
    return {
      ...workspace(files, { STANDIN_URL: site.url, STANDIN_TENANT: tenant, STANDIN_TOKEN: site.adminToken }),
      tenant,
      upload,
      activate: (point, ...plugins) =>
        site.api('PUT /tenants/{tenant}/points/{point}', { tenant, point, body: { plugins } }),
      live: async (point) => (await site.api('GET /tenants/{tenant}/points/{point}', { tenant, point })).plugins,
      plugins: async () => (await site.api('GET /tenants/{tenant}/plugins', { tenant })).items,
      visit: (point?, request?) => visit(site, tenant, point, request),
    }
  }
  return { site, newTenant, author }
}
