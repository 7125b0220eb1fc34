// The cost of the sandbox alone, without Next: node bench/sandbox.mjs [plugin file]. Run `npm run build:lib` first.
import { readFileSync } from 'node:fs'
import { DEFAULT_LIMITS } from '../dist/common/limits.js'
import { compile } from '../dist/compiler/compile.js'
import { createSandbox } from '../dist/sandbox/sandbox.js'

const ROUNDS = 5

const source = readFileSync(process.argv[2] ?? new URL('plugins/catalog.tsx', import.meta.url), 'utf8')
const { program } = await compile({ filename: 'catalog.tsx', source })
const sandbox = createSandbox()
const job = { limits: DEFAULT_LIMITS, program: { id: 'upload', load: async () => program } }
const { bytecode } = await sandbox.describe({ ...job, tenantId: 'upload' })
const stored = { id: 'stored', load: async () => ({ ...program, bytecode }) }

function catalogOf(count) {
  const products = Array.from({ length: count }, (_, id) => ({
    id,
    name: `Product ${id}`,
    cents: 199 + id * 37,
    tags: ['new', 'sale', 'gift'].slice(id % 3),
    stock: id % 7,
  }))
  return { products }
}

async function render(tenantId, data) {
  const { outcome } = await sandbox.call({
    ...job,
    tenantId,
    program: stored,
    point: 'catalog',
    operation: 'render',
    input: {
      data,
      settings: {},
      tenant: { id: tenantId, slug: tenantId, name: tenantId },
      user: null,
      request: { method: 'GET', path: '/products', params: {}, search: '', locale: 'en', headers: {} },
    },
    rules: { within: [], actions: [], components: [], islands: [] },
    hostCall: async () => null,
  })
  if (outcome.type !== 'rendered') throw outcome.error
}

/** The median CPU time of a call, on all threads, after a round to warm up. */
async function measure(calls, products, tenantOf) {
  const data = catalogOf(products)
  const rounds = []
  for (let round = 0; round <= ROUNDS; round++) {
    const before = process.cpuUsage()
    for (let call = 0; call < calls; call++) await render(tenantOf(), data)
    const { user, system } = process.cpuUsage(before)
    if (round) rounds.push((user + system) / 1000 / calls)
  }
  return {
    'CPU ms a call': Number(rounds.sort((a, b) => a - b)[ROUNDS >> 1].toFixed(2)),
    'cache MiB': Math.round(sandbox.stats().imageBytes / 2 ** 20),
    'resident MiB': Math.round(process.memoryUsage.rss() / 2 ** 20),
  }
}

let tenants = 0
const same = () => 'warm'
const fresh = () => `cold-${tenants++}`

console.table({
  'warm, 50 products': await measure(600, 50, same),
  'warm, 500 products': await measure(80, 500, same),
  'warm, no products': await measure(600, 0, same),
  'first call, 50 products': await measure(400, 50, fresh),
  'first call, 500 products': await measure(40, 500, fresh),
})
await sandbox.close()
