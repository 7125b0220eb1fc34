import { type Figure, figure, interleave, type Options, quantile, typical } from '../figures.js'
import { load } from '../load.js'
import { CATALOG, productsPage, type Shop, tenantWith, withHost } from '../setup.js'

/** It passes the trial render, whose sample has fewer products, and loops on every real request. */
const LOOPING = CATALOG.replace('  return (\n    <section>', '  while (products.length >= 50);\n$&')

export function noisyNeighbour({ rounds, seconds }: Options): Promise<Figure[]> {
  return withHost({}, async (host) => {
    const watched = await tenantWith(host, CATALOG)
    const calm = await tenantWith(host, CATALOG)
    const looping = await tenantWith(host, LOOPING)
    const extent = { connections: 4, seconds: seconds * 1.5 }
    const beside = (neighbour: Shop) => async (): Promise<number> => {
      const [{ latencies }] = await Promise.all([
        load(host, () => productsPage(watched.slug, { fresh: true }), extent),
        load(host, () => ({ ...productsPage(neighbour.slug, { fresh: true }), shows: '<main>' }), extent),
      ])
      return quantile(latencies, 0.95)
    }
    const sides = { calm: beside(calm), looping: beside(looping) }
    await interleave(4, sides)
    const results = await interleave(rounds, sides)
    const [{ health }] = (await host.must('GET', `${looping.base}/points/catalog`)).plugins
    if (health.state === 'healthy') throw new Error('The looping plugin did not loop.')
    const p95 = (name: keyof typeof sides): string => typical(results, (round) => round[name])
    return [
      figure(
        "a healthy tenant's p95 beside a looping ÷ beside a healthy tenant",
        results.map((round) => round.looping / round.calm),
        { atMost: 2, note: `${p95('looping')} and ${p95('calm')} ms; the looping plugin was ${health.state}` },
      ),
    ]
  })
}
