import { digits, type Figure, figure, interleave, median, type Options, typical } from '../figures.js'
import { latency, load } from '../load.js'
import { type Host, productsPage } from '../setup.js'
import { createTenants, megabytesOf, pluginWith, runSteps, TENANTS, traffic, withTenants } from '../tenants.js'

const UPLOAD = '/shared/plugins?filename=catalog.tsx'
const UPGRADES = 5
/** The most tenants that one call may name. */
const BATCH = 1000

async function fill(host: Host): Promise<void> {
  await createTenants(host)
  const { name } = await host.must('POST', UPLOAD, pluginWith('all'))
  for (let first = 0; first < TENANTS; first += BATCH) {
    const tenants = Array.from({ length: BATCH }, (_, index) => `t${first + index}`)
    for (const point of ['home', 'catalog'])
      await host.must('POST', `/shared/plugins/${name}/activations`, { tenants, point })
  }
}

/**
 * Times the upload of a new version while visitors keep coming. A failed request ends the run. Once the upload has
 * answered, every hundredth tenant is checked for the new version.
 */
async function secondsToUpgrade(host: Host): Promise<number> {
  const heading = crypto.randomUUID()
  const visitors = new AbortController()
  async function upgrade(): Promise<number> {
    const start = performance.now()
    await host.must('POST', UPLOAD, pluginWith(heading))
    const seconds = (performance.now() - start) / 1000
    let index = 0
    await load(host, () => ({ slug: `t${TENANTS - 1 - 100 * index++}`, path: '/', shows: heading }), {
      requests: TENANTS / 100,
    })
    return seconds
  }
  const [seconds] = await Promise.all([
    upgrade().finally(() => visitors.abort()),
    load(host, traffic(), { signal: visitors.signal }),
  ])
  return seconds
}

async function overview(host: Host, rounds: number): Promise<Figure> {
  const queries = ['', 'point=home', 'state=failing']
  const sides = {
    page: (): Promise<number> => latency(host, () => productsPage('t0')),
    async overview(): Promise<number> {
      const start = performance.now()
      for (const query of queries) await host.must('GET', `/activations?${query}`)
      return (performance.now() - start) / queries.length
    },
  }
  await interleave(3, sides)
  const results = await interleave(rounds, sides)
  return figure(
    'the time of the overview of 10,000 tenants ÷ that of a warm request',
    results.map((round) => round.overview / round.page),
    {
      atMost: 10,
      note: `${typical(results, (round) => round.overview)} and ${typical(results, ({ page }) => page)} ms`,
    },
  )
}

/** `separateMegabytes` is what as many separate plugins took after the same traffic. */
export function sharedPlugin(options: Options, separateMegabytes: number): Promise<Figure[]> {
  return withTenants('shared-plugin', options, fill, async (host) => {
    const megabytes = median(megabytesOf(await runSteps(host, 3)))
    const seconds: number[] = []
    while (seconds.length < UPGRADES) seconds.push(await secondsToUpgrade(host))
    return [
      figure('resident memory of 10,000 tenants on one shared plugin ÷ on their own', [megabytes / separateMegabytes], {
        atMost: 1,
        note: `${digits(megabytes)} and ${digits(separateMegabytes)} MB`,
      }),
      figure('seconds from the upload of a shared plugin until 10,000 tenants have it', seconds, { atMost: 5 }),
      await overview(host, options.rounds),
    ]
  })
}
