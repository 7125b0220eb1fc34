import { type Figure, interleave, type Options } from '../figures.js'
import { type Load, load, throughput } from '../load.js'
import { CATALOG, type Host, tenantWith, withHost } from '../setup.js'

/** A prerendered page is the cheapest that Next serves, so the proxy's own cost shows most there. */
export function nothingActive({ rounds, seconds }: Options): Promise<Figure[]> {
  return withHost({}, (standin) =>
    withHost({ BENCH_BARE: '1' }, async (bare) => {
      const { slug } = await tenantWith(standin, CATALOG)
      await bare.send('localhost', '/bench', { method: 'DELETE' })
      const side = (host: Host) => (): Promise<Load> =>
        load(host, () => ({ slug, path: '/login', shows: 'Sign in' }), { seconds: seconds / 4 })
      const sides = { standin: side(standin), bare: side(bare) }
      await interleave(40, sides)
      const results = await interleave(rounds * 7, sides)
      return [throughput('nothing active ÷ a proxy that does nothing', results, ['standin', 'bare'], { atLeast: 0.95 })]
    }),
  )
}
