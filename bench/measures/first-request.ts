import { type Figure, figure, interleave, type Options, typical } from '../figures.js'
import { latency, load } from '../load.js'
import { catalogOf, type Host, productsPage, tenantWith, withHost } from '../setup.js'

const PER_ROUND = 15
const WARM_UP_ROUNDS = 3

/** The guest runs for each of these requests, since their data never repeats. */
const timeOf = (host: Host, nextSlug: () => string): Promise<number> =>
  latency(host, () => productsPage(nextSlug(), { fresh: true }), PER_ROUND)

async function warmUp(host: Host, slug: string): Promise<void> {
  await load(host, () => productsPage(slug, { fresh: true }), { requests: 1500 })
}

/** Measures the time of a `slow` request, divided by that of a warm one. */
async function againstWarm(
  measure: string,
  atMost: number,
  rounds: number,
  sides: Record<'warm' | 'slow', () => Promise<number>>,
): Promise<Figure[]> {
  await interleave(WARM_UP_ROUNDS, sides)
  const results = await interleave(rounds, sides)
  const note = `${typical(results, ({ slow }) => slow)} and ${typical(results, ({ warm }) => warm)} ms`
  return [
    figure(
      measure,
      results.map(({ slow, warm }) => slow / warm),
      { atMost, note },
    ),
  ]
}

export function firstRequest({ rounds }: Options): Promise<Figure[]> {
  return withHost({}, async (host) => {
    const { slug } = await tenantWith(host, catalogOf('warm'))
    const slugs: string[] = []
    while (slugs.length < (rounds + WARM_UP_ROUNDS) * PER_ROUND) {
      slugs.push((await tenantWith(host, catalogOf(slugs.length))).slug)
    }
    // An upload leaves its plugin loaded.
    await host.stop()
    await host.start()
    await warmUp(host, slug)
    return againstWarm('the time of a first request to a plugin ÷ that of a warm one', 3, rounds, {
      warm: () => timeOf(host, () => slug),
      slow: () => timeOf(host, () => slugs.pop() as string),
    })
  })
}

/** The catalog plugin, filled up to 20 KB with components that stay in the compiled code. */
function twentyKilobytes(heading: number): string {
  let source = catalogOf(heading)
  for (let index = 0; source.length < 20_000; index++) {
    source += `export function Panel${index}({ title, items }: { title: string; items: Product[] }) {
  return <aside className="panel-${index}"><h2>{title}</h2>{items.map((item) => <p key={item.id}>{money(item.cents)}</p>)}</aside>
}\n`
  }
  return source
}

export function uploadToLive({ rounds }: Options): Promise<Figure[]> {
  return withHost({}, async (host) => {
    let version = 0
    const shop = await tenantWith(host, twentyKilobytes(version), { version: 'latest' })
    await warmUp(host, shop.slug)
    return againstWarm('the time from upload to live, 20 KB ÷ that of a warm request', 30, rounds, {
      warm: () => timeOf(host, () => shop.slug),
      async slow() {
        const source = twentyKilobytes(++version)
        const start = performance.now()
        await shop.upload(source)
        const { text } = await shop.fetch('/products')
        if (!text.includes(`Catalog ${version}<`)) throw new Error('The upload was not live at the next request.')
        return performance.now() - start
      },
    })
  })
}
