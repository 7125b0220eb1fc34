import { deepStrictEqual } from 'node:assert'
import { type DefaultTreeAdapterTypes, parseFragment } from 'parse5'
import { type Figure, interleave, type Options } from '../figures.js'
import { type Load, load, throughput } from '../load.js'
import { CATALOG, type Host, packed, productsPage, type Shop, tenantWith, withHost } from '../setup.js'

/** V8 goes on optimising for some thousands of requests. */
const WARM_UP_ROUNDS = 6

function outline(node: DefaultTreeAdapterTypes.Node): unknown {
  if (!('childNodes' in node)) return 'value' in node && node.value
  const attributes = 'attrs' in node ? node.attrs.map(({ name, value }) => `${name}=${value}`).sort() : []
  return [node.nodeName, attributes, node.childNodes.map(outline)]
}

/** Throws unless the pages have the same inside `<main>`, but for React's generated ids. */
async function checkSame(shop: Shop, ...paths: string[]): Promise<void> {
  const pages = await Promise.all(paths.map((path) => shop.fetch(path)))
  const [expected, ...others] = pages.map(({ text }) => {
    const [main] = /<main>.*<\/main>/s.exec(text) as RegExpExecArray
    return outline(parseFragment(main.replace(/<!--.*?-->|_(p\w+-)?R_\w+_/g, '')))
  })
  for (const other of others) deepStrictEqual(other, expected)
}

function sideOf(host: Host, { slug }: Shop, seconds: number): (path: string, fresh: boolean) => () => Promise<Load> {
  return (path, fresh) => () => load(host, () => productsPage(slug, { path, fresh }), { seconds })
}

export function smallPages({ rounds, seconds }: Options): Promise<Figure[]> {
  return withHost({}, async (host) => {
    const shop = await tenantWith(host, CATALOG)
    await shop.install(packed('radix'))
    const body = /<section>(.*)<\/section>/s.exec((await shop.fetch('/products')).text)?.[1]
    await host.send('localhost', '/bench', { method: 'PUT', body })
    await checkSame(shop, '/native', '/products', '/free')
    await checkSame(shop, '/radix-native', '/radix')

    const side = sideOf(host, shop, seconds)
    const sides = {
      free: side('/free', false),
      native: side('/native', false),
      override: side('/products', false),
      freshNative: side('/native', true),
      freshOverride: side('/products', true),
      radixNative: side('/radix-native', false),
      radix: side('/radix', false),
      freshRadixNative: side('/radix-native', true),
      freshRadix: side('/radix', true),
    }
    await interleave(WARM_UP_ROUNDS, sides)
    const results = await interleave(rounds, sides)
    return [
      throughput('50 products ÷ native, data repeating', results, ['override', 'native'], { atLeast: 1.4 }),
      throughput('50 products ÷ native, never repeating', results, ['freshOverride', 'freshNative'], { atLeast: 1.05 }),
      throughput('50 products as finished HTML, without Standin ÷ native', results, ['free', 'native']),
      throughput('the Radix page ÷ native, data repeating', results, ['radix', 'radixNative'], { atLeast: 1.3 }),
      throughput('the Radix page ÷ native, never repeating', results, ['freshRadix', 'freshRadixNative'], {
        atLeast: 0.7,
      }),
    ]
  })
}

export function largePage({ rounds, seconds }: Options): Promise<Figure[]> {
  return withHost({ DEMO_PRODUCTS: '500' }, async (host) => {
    const shop = await tenantWith(host, CATALOG)
    await checkSame(shop, '/native', '/products')
    const side = sideOf(host, shop, seconds * 1.5)
    const sides = { override: side('/products', false), native: side('/native', true), fresh: side('/products', true) }
    await interleave(WARM_UP_ROUNDS, sides)
    const results = await interleave(rounds, sides)
    return [
      throughput('500 products ÷ native, data repeating', results, ['override', 'native']),
      throughput('500 products ÷ native, never repeating', results, ['fresh', 'native'], { atLeast: 2.5 }),
    ]
  })
}
