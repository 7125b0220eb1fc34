import { figure, interleave, typical } from '../figures.mjs'
import { load } from '../load.mjs'
import { CATALOG, tenantWith, withHost } from '../setup.mjs'

/** A prerendered page is the cheapest that Next serves, so the proxy's own cost shows most there. */
export function nothingActive({ rounds, seconds }) {
  return withHost({}, (standin) =>
    withHost({ BENCH_BARE: '1' }, async (bare) => {
      const { slug } = await tenantWith(standin, CATALOG)
      await bare.send('localhost', '/bench', { method: 'DELETE' })
      const side = (host) => () => load(host, { slug, path: '/login', seconds: seconds / 4 })
      const sides = { standin: side(standin), bare: side(bare) }
      await interleave(60, sides)
      const results = await interleave(rounds * 6, sides)
      const rate = (name) => typical(results, (round) => round[name].perSecond)
      return [
        figure(
          'nothing active ÷ a proxy that does nothing, throughput',
          results.map((round) => round.standin.perSecond / round.bare.perSecond),
          { atLeast: 0.95, note: `${rate('standin')} and ${rate('bare')} requests/s` },
        ),
      ]
    }),
  )
}
