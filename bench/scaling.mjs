// How cost grows with size: node bench/scaling.mjs. Linux only. Run `npm run build:lib` first.
import { execFileSync } from 'node:child_process'
import { DEFAULT_LIMITS } from '../dist/common/limits.js'
import { createInspector, guestJob } from '../dist/inspect/inspector.js'
import { renderRules, sampleInput } from '../dist/inspect/samples.js'
import { describeSite } from '../dist/points/description.js'
import { definePage } from '../dist/points/index.js'
import { createSandbox } from '../dist/sandbox/sandbox.js'
import { median } from './figures.mjs'
import { watchUsage } from './usage.mjs'

const ROUNDS = 7
/** Otherwise V8 optimises the engine during the measurement, which takes more memory than a small render does. */
const COMPILED_AT_ONCE = ['--no-liftoff', '--no-wasm-lazy-compilation']
/** Time is measured here, so its limits must not end a run. Those of size are the defaults. */
const limits = { ...DEFAULT_LIMITS, compileMs: 60_000, initCpuMs: 60_000, cpuMs: 60_000, wallMs: 60_000 }
const site = describeSite({ points: [definePage({ id: 'home', description: '', route: '/' })] })

const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const plugin = (component, { top = '', css = '' } = {}) =>
  `${top}\nexport default { name: 'a', css: ${JSON.stringify(css)}, points: { home: { component: ${component} } } }`

const card = (index) => `export function Card${index}({ name, cents }: { name: string; cents: number }) {
  return <li className="card-${index}"><h2>{name}</h2><p>Item ${index} costs {(cents / 100).toFixed(2)}</p></li>
}`
const rule = (index) => `.card-${index} > h2:hover { margin: ${index}px auto; color: teal; font-weight: 600 }`
const paragraph = (index) => `<p class="text">Paragraph ${index} has a <a href="/pages/${index}">link</a></p>`

/** `count` is the usual size. A case with `data` measures a render, and one without it an upload. */
const CASES = {
  'plugin file': { count: 500, source: (count) => plugin('() => null', { top: repeat(count, card).join('\n') }) },
  CSS: { count: 700, source: (count) => plugin('() => null', { css: repeat(count, rule).join('\n') }) },
  'rendered tree': {
    count: 800,
    source: () =>
      plugin('({ data }) => <ul>{data?.rows?.map((row) => <li><h2>{row.name}</h2><p>{row.id}</p></li>)}</ul>'),
    data: (count) => ({ rows: repeat(count, (id) => ({ id, name: `Product ${id}` })) }),
  },
  dangerouslySetInnerHTML: {
    count: 1000,
    source: () => plugin('({ data }) => <div dangerouslySetInnerHTML={{ __html: data?.html }} />'),
    data: (count) => ({ html: repeat(count, paragraph).join('') }),
  },
}

/** The median CPU time after a round to warm up, and how far memory rose above that after a tiny input. */
async function measure({ source, data }, count) {
  const sandbox = createSandbox({ workers: 1 })
  const inspector = createInspector(sandbox)
  const upload = { tenantId: 'acme', filename: 'a.tsx', site, limits, assetBase: '/assets/' }
  const libraries = { versions: async () => [] }
  const inspect = (text) => inspector.plugin({ ...upload, libraries, bytes: Buffer.from(text) })
  const { program, manifest } = await inspect(source(1))
  const [point] = site.points
  const call = {
    ...guestJob(upload, program),
    point: point.id,
    operation: 'render',
    rules: renderRules(point, site, manifest),
  }

  async function render(given) {
    const { outcome } = await sandbox.call({ ...call, input: { ...sampleInput(point, {}), data: given } })
    if (outcome.type !== 'rendered') throw outcome.error
  }

  const [run, input, calls] = data ? [render, data(count), 4] : [inspect, source(count), 1]
  const usage = watchUsage()
  const idleMiB = usage().peakMiB
  const rounds = []
  for (let round = 0; round <= ROUNDS; round++) {
    const before = usage().cpuMs
    for (let done = 0; done < calls; done++) await run(input)
    if (round) rounds.push((usage().cpuMs - before) / calls)
  }
  const figures = {
    KiB: JSON.stringify(input).length / 1024,
    'CPU ms': median(rounds),
    'peak MiB': usage().peakMiB - idleMiB,
  }
  await Promise.all([inspector.close(), sandbox.close()])
  return figures
}

/** Each size gets a new process, since a peak cannot be taken back. */
function compare(name) {
  const [small, large] = [1, 10].map((times) =>
    JSON.parse(execFileSync(process.execPath, [...COMPILED_AT_ONCE, process.argv[1], name, CASES[name].count * times])),
  )
  const cell = (key) => `${small[key].toFixed(1)} → ${large[key].toFixed(1)} (${(large[key] / small[key]).toFixed(1)}x)`
  return Object.fromEntries(Object.keys(small).map((key) => [key, cell(key)]))
}

const [name, count] = process.argv.slice(2)
if (name) console.log(JSON.stringify(await measure(CASES[name], Number(count))))
else console.table(Object.fromEntries(Object.keys(CASES).map((each) => [each, compare(each)])))
