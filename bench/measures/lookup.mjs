import { normalizeHostname } from '../../lib/common/hostname.ts'
import { createPointFinder } from '../../lib/next/point-finder.ts'
import { select } from '../../lib/runtime/select.ts'
import { createLookupTable } from '../../lib/tenants/lookup/table.ts'
import { figure, interleave, typical } from '../figures.mjs'
import { zipf } from '../skew.mjs'

const REQUESTS = 200_000
const ACTIVE_POINTS = 3

/** The proxy's own steps, on the proxy's own tables. No store is open, so there can be no query. */
function site(tenantCount, pointCount) {
  const points = Array.from({ length: pointCount }, (_, index) => ({
    kind: 'page',
    id: `point${index}`,
    route: index % 2 ? `/section${index}/[id]` : `/section${index}/page`,
  }))
  const extensible = Object.fromEntries(points.map(({ route }) => [route, { forceStatic: false }]))
  const findPoint = createPointFinder(points, { extensible, others: [] })
  const activeAt = (tenant, turn) => points[(tenant + (turn % ACTIVE_POINTS)) % pointCount]
  const table = createLookupTable('localhost')
  table.replace(
    undefined,
    Array.from({ length: tenantCount }, (_, index) => {
      const active = Array.from({ length: ACTIVE_POINTS }, (_, turn) => [
        activeAt(index, turn).id,
        { plugins: [{}], rollout: null },
      ])
      return { tenant: { id: `id${index}`, slug: `tenant${index}`, points: new Map(active) }, domains: [] }
    }),
  )

  return (draw) => {
    // As in a request, each text is new to the engine.
    const fresh = (text) => Buffer.from(text).toString('latin1')
    const requests = Array.from({ length: REQUESTS }, (_, turn) => {
      const tenant = draw()
      return [fresh(`tenant${tenant}.localhost:3000`), fresh(activeAt(tenant, turn).route.replace('[id]', turn))]
    })
    let found = 0
    const start = performance.now()
    for (const [host, path] of requests) {
      const tenant = table.byHostname(normalizeHostname(host))
      found += select({ tenant, visitorKey: null, preview: null }, findPoint(path).id).length
    }
    const nanoseconds = ((performance.now() - start) * 1e6) / REQUESTS
    if (found !== REQUESTS) throw new Error('A lookup missed its activation.')
    return nanoseconds
  }
}

export async function lookup({ rounds }) {
  const [small, large] = [site(10, 6), site(10_000, 250)]
  const evenly = (count) => () => Math.floor(Math.random() * count)
  const figures = []
  for (const [traffic, drawFrom] of Object.entries({ skewed: zipf, even: evenly })) {
    const sides = { small: () => small(drawFrom(10)), large: () => large(drawFrom(10_000)) }
    await interleave(2, sides)
    const results = await interleave(rounds, sides)
    const time = (name) => typical(results, (round) => round[name])
    figures.push(
      figure(
        `lookup, 10,000 tenants and 250 points ÷ 10 and 6, ${traffic} traffic`,
        results.map((round) => round.large / round.small),
        { atMost: 1.5, note: `${time('large')} and ${time('small')} ns, no query` },
      ),
    )
  }
  return figures
}
