import { digits, figure, interleave, median, typical } from '../figures.mjs'
import { load } from '../load.mjs'
import { catalogOf, tenantWith, withHost } from '../setup.mjs'

const PER_ROUND = 25

/** The median time of requests sent one after another. */
async function oneByOne(host, slug) {
  return median((await load(host, { slug, path: '/products', connections: 1, requests: PER_ROUND })).latencies)
}

const warmUp = (host, slug) => load(host, { slug, path: '/products', requests: 2000 })

export function firstRequest({ rounds }) {
  return withHost({}, async (host) => {
    const slugs = []
    while (slugs.length <= (rounds + 4) * PER_ROUND) slugs.push((await tenantWith(host, catalogOf(slugs.length))).slug)
    // An upload leaves its plugin loaded.
    await host.stop()
    await host.start()
    const warmSlug = slugs.pop()
    await warmUp(host, warmSlug)
    const sides = { warm: () => oneByOne(host, warmSlug), cold: () => oneByOne(host, () => slugs.pop()) }
    await interleave(4, sides)
    const results = await interleave(rounds, sides)
    return [
      figure(
        'first request to a plugin that is not loaded ÷ a warm one',
        results.map(({ cold, warm }) => cold / warm),
        { atMost: 3, note: `${typical(results, ({ cold }) => cold)} and ${typical(results, ({ warm }) => warm)} ms` },
      ),
    ]
  })
}

/** The catalog plugin, filled up to 20 KB with components that stay in the compiled code. */
function twentyKilobytes(heading) {
  let source = catalogOf(heading)
  for (let index = 0; source.length < 20_000; index++) {
    source += `export function Panel${index}({ title, items }: { title: string; items: Product[] }) {
  return <aside className="panel-${index}"><h2>{title}</h2>{items.map((item) => <p key={item.id}>{money(item.cents)}</p>)}</aside>
}\n`
  }
  return source
}

export function uploadToLive({ rounds }) {
  return withHost({}, async (host) => {
    let version = 0
    const shop = await tenantWith(host, twentyKilobytes(version), { version: 'latest' })
    await warmUp(host, shop.slug)
    async function upload() {
      const source = twentyKilobytes(++version)
      const start = performance.now()
      await shop.upload(source)
      const { text } = await shop.fetch('/products')
      if (!text.includes(`Catalog ${version}<`)) throw new Error('The upload was not live at the next request.')
      return performance.now() - start
    }
    const sides = { warm: () => oneByOne(host, shop.slug), upload }
    await interleave(5, sides)
    const results = await interleave(rounds, sides)
    const note = `${digits(median(results.map(({ upload }) => upload)))} and ${typical(results, ({ warm }) => warm)} ms`
    return [
      figure(
        'upload to live, 20 KB ÷ one warm request',
        results.map(({ upload, warm }) => upload / warm),
        { atMost: 30, note },
      ),
    ]
  })
}
