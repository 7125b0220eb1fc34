/** A server with very many tenants, and their visitors. */
import { existsSync, rmSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { interleave, type Options } from './figures.js'
import { type Load, load, type Request } from './load.js'
import { CATALOG, type Host, productsPage, withHost } from './setup.js'
import { zipf } from './skew.js'

export const TENANTS = 10_000
/** The requests between two readings of memory. */
const STEP = 20_000

/** The catalog plugin with a home page too. With the heading, no two tenants share any compiled code. */
export const pluginWith = (heading: string): string =>
  CATALOG.replace('points: {', `points: { home: { component: () => <h1>Home of ${heading}</h1> },`)

/** Runs `measure` on a store of many tenants. Filling it takes minutes, so `--keep-tenants` takes that of the last run. */
export async function withTenants<Result>(
  name: string,
  { keepTenants }: Options,
  fill: (host: Host) => Promise<void>,
  measure: (host: Host) => Promise<Result>,
  settings: Record<string, string> = {},
): Promise<Result> {
  const env = { STANDIN_DATA_DIR: resolve('.bench', name) }
  const marker = `${env.STANDIN_DATA_DIR}/complete`
  if (!keepTenants || !existsSync(marker)) {
    rmSync(env.STANDIN_DATA_DIR, { recursive: true, force: true })
    await withHost(env, fill)
    writeFileSync(marker, '')
  }
  return withHost({ ...env, ...settings }, measure)
}

export async function createTenants(host: Host, prepare?: (slug: string) => Promise<unknown>): Promise<void> {
  let made = 0
  async function work(): Promise<void> {
    while (made < TENANTS) {
      const slug = `t${made++}`
      await host.must('POST', '/tenants', { slug, name: slug })
      await prepare?.(slug)
    }
  }
  await Promise.all([work(), work(), work()])
}

function anyTenant(): () => string {
  const draw = zipf(TENANTS)
  return () => `t${draw()}`
}

/** Fills every cache: of ten requests, eight are for a kept page, one for a reused render and one for a new render. */
export function traffic(nextSlug = anyTenant()): () => Request {
  let count = 0
  return () => {
    const [slug, turn] = [nextSlug(), count++ % 10]
    return turn < 8 ? { slug, path: '/', shows: 'Home of' } : productsPage(slug, { fresh: turn === 9 })
  }
}

/**
 * Runs one step to warm up, and then measures `steps` more. Each step has three loads: `one` renders anew for a single
 * tenant, `many` does so across all tenants, and `mixed` sends `traffic`.
 */
export async function runSteps(host: Host, steps: number): Promise<Record<'one' | 'many' | 'mixed', Load>[]> {
  const rendering = (slugOf: () => string) => (): Promise<Load> =>
    load(host, () => productsPage(slugOf(), { fresh: true }), { requests: 400 })
  const mixed = traffic()
  const sides = {
    one: rendering(() => 't0'),
    many: rendering(anyTenant()),
    async mixed(): Promise<Load> {
      const step = await load(host, mixed, { requests: STEP })
      console.error(`${STEP} more requests: ${Math.round(step.rssBytes / 1e6)} MB`)
      return step
    },
  }
  await interleave(1, sides)
  return interleave(steps, sides)
}

export const megabytesOf = (steps: { mixed: Load }[]): number[] => steps.map(({ mixed }) => mixed.rssBytes / 1e6)
