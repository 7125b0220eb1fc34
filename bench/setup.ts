import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { NEXT, startHost } from '../test/support/host.js'
import type { Request } from './load.js'

export type Host = Awaited<ReturnType<typeof startHost>>
export type Shop = ReturnType<Host['tenant']>

export const CATALOG = readFileSync('bench/plugins/catalog.tsx', 'utf8')

/** The catalog plugin with a heading of its own, so that no two tenants share any compiled code. */
export const catalogOf = (heading: string | number): string =>
  CATALOG.replace('<h1>Catalog</h1>', `<h1>Catalog ${heading}</h1>`)

/** A plugin in `bench/plugins` with its packages, as one file. */
export function packed(name: string): string {
  const out = `.bench/${name}.js`
  execFileSync(process.execPath, ['dist/cli/main.js', 'pack', `bench/plugins/${name}.tsx`, '--out', out])
  return readFileSync(out, 'utf8')
}

let serial = 0

/** With `fresh`, the first product's name is one that no request has had before. */
export function productsPage(slug: string, { path = '/products', fresh = false } = {}): Request {
  if (!fresh) return { slug, path, shows: '</h3>' }
  serial++
  return { slug, path: `${path}?serial=${serial}`, shows: `No. ${serial}<` }
}

/** Runs `measure` against a fresh production server. */
export async function withHost<Result>(
  env: Record<string, string>,
  measure: (host: Host) => Promise<Result>,
): Promise<Result> {
  const host = await startHost({ cwd: 'bench/host', args: [NEXT, 'start'], env: { STANDIN_LOG_LEVEL: 'warn', ...env } })
  try {
    return await measure(host)
  } finally {
    await host.remove()
  }
}

export async function tenantWith(host: Host, source: string, choice?: object): Promise<Shop> {
  const shop = await host.newTenant()
  await shop.install(source, choice)
  return shop
}
