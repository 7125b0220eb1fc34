import { readFileSync, writeFileSync } from 'node:fs'
import { posix } from 'node:path'
import { findAppRoutes } from '../../app-routes/pages.js'
import { findConfigFile } from '../../app-routes/project.js'
import { isStandinError } from '../../common/errors.js'
import { writeWhole } from '../files.js'
import type { Report } from '../terminal.js'
import { findSource, isDataIgnored, type Layout, MOUNTS, readLayout } from './layout.js'
import { Source } from './source.js'
import { CONFIG, composeProxy, MOUNT, NEXT_CONFIG, PROXY, wrapNextConfig } from './templates.js'

interface Step {
  file: string
  did: 'created' | 'edited' | 'kept'
  /** What is left for the host to do. */
  todo?: string
}

const VERBS = { created: 'Created', edited: 'Added withStandin to', kept: 'Kept' }

function create(file: string, content: string): Step {
  writeWhole(file, content)
  return { file, did: 'created' }
}

function keep(file: string, wiredBy: string, todo: string): Step {
  return { file, did: 'kept', todo: readFileSync(file, 'utf8').includes(wiredBy) ? undefined : todo }
}

function config({ extension }: Layout): Step {
  const file = findConfigFile(process.cwd())
  return file ? { file, did: 'kept' } : create(`standin.config.${extension}`, CONFIG)
}

/** Undefined unless the file has one export, an expression, which `withStandin` takes whatever its value. */
function wrapped(source: Source): string | undefined {
  const exported = source.defaultExport()
  const isRequired = !source.statements.some(({ type }) => type === 'ExportDefaultDeclaration')
  const isPlain = exported && !exported.type.endsWith('Declaration') && source.freeName('withStandin') === 'withStandin'
  if (!isPlain || source.module.source.split('module.exports').length > 2) return undefined
  source.addImports([
    isRequired
      ? "const { withStandin } = require('standin/next/config')"
      : "import { withStandin } from 'standin/next/config'",
  ])
  source.edits.appendRight(exported.start, 'withStandin(').appendLeft(exported.end, ')')
  return source.edited
}

function nextConfig({ extension }: Layout): Step {
  const file = findSource('.', 'next.config')
  if (!file) return create(`next.config.${extension === 'ts' ? 'ts' : 'mjs'}`, NEXT_CONFIG)
  const kept = keep(file, 'standin/next/config', wrapNextConfig(file))
  try {
    const edited = kept.todo && wrapped(new Source(file))
    if (!edited) return kept
    writeFileSync(file, edited)
    return { file, did: 'edited' }
  } catch (error) {
    if (!isStandinError(error)) throw error
    return kept
  }
}

function proxy({ sourceDir, extension }: Layout): Step {
  const file = findSource(sourceDir, 'proxy') ?? findSource(sourceDir, 'middleware')
  if (file) return keep(file, 'standin/next/proxy', composeProxy(file))
  return create(posix.join(sourceDir, `proxy.${extension}`), PROXY)
}

function mount({ appDir, extension }: Layout, folder: string): Step {
  const base = `/${posix.dirname(folder)}`
  // Next refuses a page or a second dynamic segment beside the mount.
  const rival = findAppRoutes(process.cwd()).find(({ route }) => route === base || route.startsWith(`${base}/[`))
  if (!rival) return create(`${appDir}/${folder}/route.${extension}`, MOUNT)
  return keep(
    rival.file,
    'standin/next/server',
    `${rival.file} is in Standin's way at ${base}. Move it, and run init again.`,
  )
}

export function run(): Report {
  const layout = readLayout()
  const steps = [config(layout), nextConfig(layout), proxy(layout), ...MOUNTS.map((folder) => mount(layout, folder))]
  const todo = steps.flatMap((step) => step.todo ?? [])
  if (!isDataIgnored()) todo.push('Add .data to .gitignore. It will hold the database, the secret and the admin token.')
  return {
    json: { files: steps.map(({ file, did }) => ({ file, did })), todo },
    lines: [
      ...steps.map(({ file, did }) => `${VERBS[did]} ${file}`),
      ...todo.flatMap((text) => ['', ...`To do: ${text}`.split('\n')]),
      '',
      'Then make a page extensible with "standin point add /login", and check the wiring with "standin doctor".',
      'The console is at /standin. Its first admin is made there, with the token in .data/admin-token.',
    ],
  }
}
