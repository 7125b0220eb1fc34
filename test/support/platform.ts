import { onTestFinished } from 'vitest'
import type { Choice } from '../../lib/api/schemas/points.js'
import type { Config } from '../../lib/points/config.js'
import type { Env } from '../../lib/server/settings.js'
import type { Store } from '../../lib/store/types.js'
import { pages } from '../console/host.js'
import { fetchLocal } from './http.js'
import { type Site, serve } from './server.js'
import { testFolder, testLocation } from './store.js'

const UNHURRIED = { cpuMs: 10_000, initCpuMs: 10_000, wallMs: 30_000, compileMs: 60_000 }
export const SOON = { timeout: 30_000 }

/** Gives a function that starts one more server on the same new store. Each is closed after the test. */
export async function cluster(kind: Store['kind'], config: Partial<Config> = {}, env: Env = {}) {
  const location = await testLocation(kind)
  const store = { STANDIN_DATA_DIR: testFolder(), ...('url' in location && { STANDIN_DATABASE_URL: location.url }) }
  return async () => {
    const site = await serve({ pages, config: { limits: UNHURRIED, ...config }, env: { ...store, ...env } })
    onTestFinished(site.close)
    return site
  }
}

/** Shorthands for what a platform admin does in one tenant, through one server. */
export function tenantAt({ api, port }: Site, tenant: string) {
  async function visit(search = '', visitor = 1) {
    const headers = { 'x-forwarded-for': `192.0.2.${visitor}` }
    const response = await fetchLocal(`http://${tenant}.localhost:${port}/${search}`, { headers })
    return (await response.text()).replace(/^.*<body[^>]*>|<[^>]*>/g, '')
  }
  return {
    tenant,
    /** The text of the home page. */
    visit,
    upload: (body: string) => api('POST /tenants/{tenant}/plugins', { tenant, query: { filename: 'a.tsx' }, body }),
    activate: (point: string, ...plugins: Choice[]) =>
      api('PUT /tenants/{tenant}/points/{point}', { tenant, point, body: { plugins } }),
    point: (point = 'home') => api('GET /tenants/{tenant}/points/{point}', { tenant, point }),
    /** Has the page of `pagePlugin` fail for so many visitors. Five suspend it. */
    async fail(visitors: number) {
      for (let visitor = 1; visitor <= visitors; visitor++) await visit('?fail', visitor)
    },
  }
}

export async function addShop(site: Site, slug: string, name = slug) {
  await site.api('POST /tenants', { body: { slug, name } })
  return tenantAt(site, slug)
}

export function shareFile({ api }: Site, body: string) {
  return api('POST /shared/plugins', { query: { filename: 'a.tsx' }, body })
}

/** A rule for `checkout.validate` that refuses every order. */
export const STRICT_RULE = `export default { name: 'strict', points: { 'checkout.validate': { run: () => ({ errors: ['No'] }) } } }`
