import { figure, interleave, quantile, typical } from '../figures.mjs'
import { load } from '../load.mjs'
import { CATALOG, tenantWith, withHost } from '../setup.mjs'

/** It passes the trial render, whose sample has fewer products, and loops on every real request. */
const LOOPING = CATALOG.replace('  return (\n    <section>', '  while (products.length >= 50);\n$&')

export function noisyNeighbour({ rounds, seconds }) {
  return withHost({}, async (host) => {
    const [watched, calm, looping] = [
      await tenantWith(host, CATALOG),
      await tenantWith(host, CATALOG),
      await tenantWith(host, LOOPING),
    ]
    const hit = ({ slug }) =>
      load(host, { slug, path: '/products', connections: 4, seconds: seconds * 2, mayFallBack: slug === looping.slug })
    const beside = (neighbour) => async () =>
      quantile((await Promise.all([hit(watched), hit(neighbour)]))[0].latencies, 0.95)
    const sides = { calm: beside(calm), looping: beside(looping) }
    await interleave(5, sides)
    const results = await interleave(rounds, sides)
    const [{ health }] = (await host.must('GET', `${looping.base}/points/catalog`)).plugins
    if (health.state === 'healthy') throw new Error('The looping plugin did not loop.')
    const p95 = (name) => typical(results, (round) => round[name])
    return [
      figure(
        "a healthy tenant's p95 beside a looping ÷ beside a healthy tenant",
        results.map((round) => round.looping / round.calm),
        { atMost: 2, note: `${p95('looping')} and ${p95('calm')} ms; the looping plugin was ${health.state}` },
      ),
    ]
  })
}
