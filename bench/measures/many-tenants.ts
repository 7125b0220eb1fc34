import { existsSync, rmSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { digits, type Figure, figure, interleave, median, type Options } from '../figures.js'
import { type Load, load, type Request, throughput } from '../load.js'
import { CATALOG, type Host, productsPage, withHost } from '../setup.js'
import { zipf } from '../skew.js'

const TENANTS = 10_000
const STEPS = 10
const REQUESTS = 200_000

/** The catalog plugin with a home page too. With the heading, no two tenants share any compiled code. */
const pluginWith = (heading: string): string =>
  CATALOG.replace('points: {', `points: { home: { component: () => <h1>Home of ${heading}</h1> },`)

/** Runs `measure` on a store of many tenants. Filling it takes minutes, so `--keep-tenants` takes that of the last run. */
async function withTenants<Result>(
  name: string,
  { keepTenants }: Options,
  fill: (host: Host) => Promise<void>,
  measure: (host: Host) => Promise<Result>,
): Promise<Result> {
  const env = { STANDIN_DATA_DIR: resolve('.bench', name) }
  const marker = `${env.STANDIN_DATA_DIR}/complete`
  if (!keepTenants || !existsSync(marker)) {
    rmSync(env.STANDIN_DATA_DIR, { recursive: true, force: true })
    await withHost(env, fill)
    writeFileSync(marker, '')
  }
  return withHost(env, measure)
}

async function createTenants(host: Host, prepare: (slug: string) => Promise<unknown>): Promise<void> {
  let made = 0
  async function work(): Promise<void> {
    while (made < TENANTS) {
      const slug = `t${made++}`
      await host.must('POST', '/tenants', { slug, name: slug })
      await prepare(slug)
    }
  }
  await Promise.all([work(), work(), work()])
}

/** Fills every cache: of ten requests, eight are for a kept page, one for a reused render and one for a new render. */
function traffic(nextSlug: () => string): () => Request {
  let count = 0
  return () => {
    const [slug, turn] = [nextSlug(), count++ % 10]
    return turn < 8 ? { slug, path: '/', shows: 'Home of' } : productsPage(slug, { fresh: turn === 9 })
  }
}

async function underTraffic(host: Host): Promise<Figure[]> {
  const draw = zipf(TENANTS)
  const nextSlug = (): string => `t${draw()}`
  const rendering = (slugOf: () => string) => (): Promise<Load> =>
    load(host, () => productsPage(slugOf(), { fresh: true }), { requests: 400 })
  const mixed = traffic(nextSlug)
  const sides = {
    one: rendering(() => 't0'),
    many: rendering(nextSlug),
    mixed: (): Promise<Load> => load(host, mixed, { requests: REQUESTS / STEPS }),
  }
  await interleave(1, sides)
  const rounds = await interleave(STEPS, sides)
  const megabytes = rounds.map((round) => round.mixed.rssBytes / 1e6)
  const [early, late] = [median(megabytes.slice(0, 3)), median(megabytes.slice(-3))]
  return [
    throughput('10,000 tenants ÷ one tenant, never repeating', rounds, ['many', 'one'], { atLeast: 0.8 }),
    figure('10,000 tenants with the caches full: highest resident MB', [Math.max(...megabytes)], { atMost: 600 }),
    figure('resident memory at the end ÷ at the start of 200,000 requests', [late / early], {
      atMost: 1.1,
      note: `${megabytes.map(digits).join(', ')} MB`,
    }),
  ]
}

/** Every plugin goes through the real upload. */
export function manyTenants(options: Options): Promise<Figure[]> {
  const fill = (host: Host): Promise<void> => createTenants(host, (slug) => host.tenant(slug).install(pluginWith(slug)))
  return withTenants('many-tenants', options, fill, underTraffic)
}
