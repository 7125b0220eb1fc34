import { pluginSource } from '../../test/support/host.js'
import { type Figure, interleave, type Options } from '../figures.js'
import { type Load, load, throughput } from '../load.js'
import { packed, tenantWith, withHost } from '../setup.js'

/** The demo's own `/` and `/login`, for a tenant with nothing active and for one with an override. */
export function prerendered({ rounds, seconds }: Options): Promise<Figure[]> {
  return withHost({}, async (host) => {
    const bare = await host.newTenant()
    const shop = await tenantWith(host, pluginSource('plain', 'home: { component: () => <h1>Our own page</h1> }'))
    await shop.install(packed('sign-in'))
    const side = (slug: string, path: string, shows: string) => (): Promise<Load> =>
      load(host, () => ({ slug, path, shows }), { seconds })
    const sides = {
      home: side(bare.slug, '/', 'Browse the shop'),
      plain: side(shop.slug, '/', 'Our own page'),
      login: side(bare.slug, '/login', 'create an account'),
      signIn: side(shop.slug, '/login', 'Remember me'),
    }
    await interleave(3, sides)
    const results = await interleave(rounds, sides)
    return [
      throughput('a plain override ÷ the prerendered original', results, ['plain', 'home'], { atLeast: 0.9 }),
      throughput('a Radix sign-in page ÷ the prerendered original', results, ['signIn', 'login'], { atLeast: 0.9 }),
    ]
  })
}
