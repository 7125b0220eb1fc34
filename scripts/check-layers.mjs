// Fails when an import inside `lib` runs against the order below, or reaches outside `lib`.
import { readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { parseSync } from 'oxc-parser'

/** The top folders of `lib`. Each may import only those before it. */
const LAYERS = [
  'common',
  'protocol',
  'css',
  'plugin',
  'guest',
  'points',
  'render',
  'browser',
  'compiler',
  'sandbox',
  'inspect',
  'store',
  'records',
  'notices',
  'versions',
  'media',
  'releases',
  'previews',
  'drop-folder',
  'tenants',
  'backups',
  'runtime',
  'overview',
  'auth',
  'api',
  'console',
  'server',
  'app-routes',
  'next',
  'testing',
  'cli',
]

/** Code that runs outside the server takes its values, as opposed to types, from these folders and packages alone. */
const CONFINED = {
  guest: ['protocol'],
  browser: ['protocol', 'css', 'react', 'react-dom', 'next'],
}
const IMPORTS_NEXT = ['browser', 'next']

const topFolderOf = (path) => path.split('/')[0]

function fault(file, specifier, isType) {
  const from = topFolderOf(file)
  const isPackage = !specifier.startsWith('.')
  const to = topFolderOf(isPackage ? specifier : posix.join(posix.dirname(file), specifier))
  if (isPackage && to === 'next' && !IMPORTS_NEXT.includes(from))
    return `only ${IMPORTS_NEXT.join(' and ')} import Next`
  if (!isPackage && !LAYERS.includes(to)) return 'that is in no layer of lib'
  if (!isPackage && LAYERS.indexOf(to) > LAYERS.indexOf(from)) return `${from} comes before ${to}`
  const allowed = CONFINED[from]
  if (allowed && !isType && to !== from && !allowed.includes(to)) return `${from} may use only ${allowed.join(', ')}`
  return undefined
}

const faults = []
for (const entry of readdirSync('lib', { recursive: true })) {
  const file = entry.replaceAll('\\', '/')
  if (!/\.tsx?$/.test(file)) continue
  if (!LAYERS.includes(topFolderOf(file))) faults.push(`lib/${file} is in no layer`)
  const source = readFileSync(`lib/${file}`, 'utf8')
  const { program, module } = parseSync(file, source)
  const imports = [
    ...program.body.flatMap((node) =>
      node.source ? [[node.source.value, (node.importKind ?? node.exportKind) === 'type']] : [],
    ),
    ...module.dynamicImports
      .filter(({ moduleRequest: { start } }) => source[start] === "'")
      .map(({ moduleRequest: { start, end } }) => [source.slice(start + 1, end - 1), false]),
  ]
  for (const [specifier, isType] of imports) {
    const reason = fault(file, specifier, isType)
    if (reason) faults.push(`lib/${file} imports ${specifier}: ${reason}`)
  }
}
for (const line of faults) console.error(line)
process.exitCode = faults.length ? 1 : 0
