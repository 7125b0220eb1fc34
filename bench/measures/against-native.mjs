import { deepStrictEqual } from 'node:assert'
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { parseFragment } from 'parse5'
import { figure, interleave, typical } from '../figures.mjs'
import { load } from '../load.mjs'
import { CATALOG, tenantWith, withHost } from '../setup.mjs'

/** The tags, attributes and text inside `<main>`. React's generated ids depend on the place in the tree. */
function content({ text }) {
  const html = text.match(/<main>(.*)<\/main>/s)[1].replace(/<!--.*?-->|_R_\w+_|_standin\w+_/g, '')
  const outline = ({ nodeName, attrs = [], value, childNodes = [] }) =>
    value ?? [nodeName, attrs.map(({ name, value }) => `${name}=${value}`).sort(), childNodes.map(outline)]
  return outline(parseFragment(html))
}

async function compare(host, source, paths, { rounds, seconds }) {
  const shop = await tenantWith(host, source)
  deepStrictEqual(content(await shop.fetch(paths.override)), content(await shop.fetch(paths.native)))
  const side = (path) => () => load(host, { slug: shop.slug, path, seconds })
  const sides = { native: side(paths.native), override: side(paths.override) }
  for (const path of [...Object.values(paths), ...Object.values(paths)]) {
    await load(host, { slug: shop.slug, path, requests: 2500, seconds: 10 })
  }
  return interleave(rounds, sides)
}

function ratios(label, rounds, { throughput, cpu } = {}) {
  const both = (key, unit) =>
    `${typical(rounds, ({ override }) => override[key])} and ${typical(rounds, ({ native }) => native[key])} ${unit}`
  const ratio = (key) => rounds.map(({ override, native }) => override[key] / native[key])
  return [
    figure(`override ÷ native throughput, ${label}`, ratio('perSecond'), {
      atLeast: throughput,
      note: both('perSecond', 'requests/s'),
    }),
    figure(`override ÷ native CPU time, ${label}`, ratio('cpuMs'), { atMost: cpu, note: both('cpuMs', 'ms') }),
  ]
}

export async function catalog(options) {
  const paths = { native: '/native', override: '/products' }
  const at = (count) => withHost({ DEMO_PRODUCTS: String(count) }, (host) => compare(host, CATALOG, paths, options))
  const [throughput, cpu] = ratios('50 products', await at(50), { throughput: 1.5, cpu: 1 })
  return [throughput, cpu, ...ratios('500 products', await at(500), { throughput: throughput.median, cpu: cpu.median })]
}

export function radix(options) {
  execFileSync(process.execPath, ['dist/cli/main.js', 'pack', 'bench/plugins/radix.tsx', '--out', '.bench/radix.js'])
  const source = readFileSync('.bench/radix.js', 'utf8')
  const paths = { native: '/radix-native', override: '/radix' }
  return withHost({}, async (host) => ratios('Radix page', await compare(host, source, paths, options)))
}
