import { deepStrictEqual } from 'node:assert'
import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { parseFragment } from 'parse5'
import { figure, interleave, typical } from '../figures.mjs'
import { load } from '../load.mjs'
import { CATALOG, tenantWith, withHost } from '../setup.mjs'

/** V8 goes on optimising for some thousands of requests to each side. A slow page's round ends by the clock. */
const WARM_UP_ROUNDS = 6
const WARM_UP = { requests: 1000, seconds: 10 }

/** The tags, attributes and text inside `<main>`. React's generated ids depend on the place in the tree. */
function content({ text }) {
  const html = text.match(/<main>(.*)<\/main>/s)[1].replace(/<!--.*?-->|_(p\w+-)?R_\w+_/g, '')
  const outline = ({ nodeName, attrs = [], value, childNodes = [] }) =>
    value ?? [nodeName, attrs.map(({ name, value }) => `${name}=${value}`).sort(), childNodes.map(outline)]
  return outline(parseFragment(html))
}

/** `paths` names the sides: `native`, `override` and perhaps `free`, which is given the override's own HTML. */
async function compare(host, source, paths, { rounds, seconds }) {
  const { slug, fetch } = await tenantWith(host, source)
  const body = (await fetch(paths.override)).text.match(/<section>(.*)<\/section>/s)?.[1]
  if (paths.free) await host.send('localhost', '/bench', { method: 'PUT', body })
  const expected = content(await fetch(paths.native))
  for (const path of Object.values(paths)) deepStrictEqual(content(await fetch(path)), expected)

  const sides = (extent) =>
    Object.fromEntries(Object.entries(paths).map(([name, path]) => [name, () => load(host, { slug, path, ...extent })]))
  await interleave(WARM_UP_ROUNDS, sides(WARM_UP))
  return interleave(rounds, sides({ seconds }))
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
    figure(`override ÷ native CPU time, ${label}`, ratio('cpuMs'), {
      atMost: cpu,
      note: `${both('cpuMs', 'ms')}; on the main thread ${both('mainMs', 'ms')}`,
    }),
  ]
}

export async function catalog(options) {
  const paths = { native: '/native', override: '/products' }
  const small = await withHost({}, (host) => compare(host, CATALOG, { ...paths, free: '/free' }, options))
  const bare = await withHost({ BENCH_BARE_LAYOUT: '1' }, (host) => compare(host, CATALOG, paths, options))
  const longer = { ...options, seconds: options.seconds * 2 }
  const large = await withHost({ DEMO_PRODUCTS: '500' }, (host) => compare(host, CATALOG, paths, longer))
  const [throughput, cpu] = ratios('50 products', small, { throughput: 1.5, cpu: 1 })
  return [
    throughput,
    cpu,
    figure(
      'a sandbox that cost nothing ÷ native throughput, 50 products',
      small.map(({ free, native }) => free.perSecond / native.perSecond),
      { note: `${typical(small, ({ free }) => free.mainMs)} ms on the main thread` },
    ),
    ...ratios('50 products in a bare layout', bare),
    ...ratios('500 products', large, { throughput: throughput.median, cpu: cpu.median }),
  ]
}

export function radix(options) {
  execFileSync(process.execPath, ['dist/cli/main.js', 'pack', 'bench/plugins/radix.tsx', '--out', '.bench/radix.js'])
  const source = readFileSync('.bench/radix.js', 'utf8')
  const paths = { native: '/radix-native', override: '/radix' }
  return withHost({}, async (host) => ratios('Radix page', await compare(host, source, paths, options)))
}
