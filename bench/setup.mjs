import { readFileSync } from 'node:fs'
import { NEXT, startHost } from '../test/support/host.ts'

export const CATALOG = readFileSync('bench/plugins/catalog.tsx', 'utf8')

/** The catalog plugin with a heading of its own, so that no two tenants share any compiled code. */
export const catalogOf = (heading) => CATALOG.replace('<h1>Catalog</h1>', `<h1>Catalog ${heading}</h1>`)

/** Runs `measure` against a fresh production server. */
export async function withHost(env, measure) {
  const host = await startHost({ cwd: 'bench/host', args: [NEXT, 'start'], env: { STANDIN_LOG_LEVEL: 'warn', ...env } })
  try {
    return await measure(host)
  } finally {
    await host.remove()
  }
}

export async function tenantWith(host, source, choice) {
  const shop = await host.newTenant()
  await shop.install(source, choice)
  return shop
}
