// Fails when an import inside `lib` runs against the order below, or reaches outside `lib`.
import { readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { parseSync } from 'oxc-parser'

/** Each layer may import only those before it. */
const LAYERS = [
  'common',
  'sandbox/protocol',
  'plugin',
  'sandbox/guest',
  'points',
  'render',
  'compiler',
  'sandbox',
  'inspect',
  'store',
  'catalog',
  'runtime',
  'auth',
  'api',
  'console',
  'server',
  'app-routes',
  'next',
  'testing',
  'cli',
]

const layerOf = (file) => LAYERS.findIndex((layer) => file.startsWith(`${layer}/`) || file.startsWith(`${layer}.`))

function fault(file, specifier, isType) {
  const from = LAYERS[layerOf(file)]
  if (!specifier.startsWith('.')) {
    if (/^next(\/|$)/.test(specifier) && from !== 'next') return 'only lib/next imports Next'
    if (from === 'sandbox/guest' && !isType) return 'guest code imports no package'
    return undefined
  }
  const target = layerOf(posix.join(posix.dirname(file), specifier))
  if (target < 0) return 'that is in no layer of lib'
  if (target > layerOf(file)) return `${from} comes before ${LAYERS[target]}`
  if (from === 'sandbox/guest' && !isType && !LAYERS[target].startsWith('sandbox/')) {
    return 'guest code imports the protocol and nothing else of the host'
  }
  return undefined
}

const faults = []
for (const entry of readdirSync('lib', { recursive: true })) {
  const file = entry.replaceAll('\\', '/')
  if (!/\.tsx?$/.test(file)) continue
  if (layerOf(file) < 0) faults.push(`lib/${file} is in no layer`)
  const source = readFileSync(`lib/${file}`, 'utf8')
  const { program, module } = parseSync(file, source)
  const imports = [
    ...program.body.flatMap((node) =>
      node.source ? [[node.source.value, (node.importKind ?? node.exportKind) === 'type']] : [],
    ),
    ...module.dynamicImports.map(({ moduleRequest: { start, end } }) => [source.slice(start + 1, end - 1), false]),
  ]
  for (const [specifier, isType] of imports) {
    const reason = fault(file, specifier, isType)
    if (reason) faults.push(`lib/${file} imports ${specifier}: ${reason}`)
  }
}
for (const line of faults) console.error(line)
process.exitCode = faults.length ? 1 : 0
