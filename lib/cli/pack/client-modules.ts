/** Finds where server code imports from client modules, which is what the browser's bundle has to export. */

import { readFile } from 'node:fs/promises'
import { basename, dirname, parse } from 'node:path'
import type { BuildResult, Plugin } from 'esbuild'
import { parseSync } from 'oxc-parser'
import { clientDirective } from '../../compiler/client/directive.js'
import { languageOf } from '../../compiler/syntax/parse.js'
import { outputText } from './output.js'
import { CODE, packageOf, readSource } from './sources.js'

/** An export of a client module. `*` is the whole of a CommonJS module, whose exports cannot be listed. */
export interface ClientExport {
  path: string
  exported: string
  /** Its name in the browser's script. */
  name: string
}

/** The imports that cross from server code into client modules. */
export interface Crossings {
  /** The client modules that server code imports, even if only for their effects. */
  paths: string[]
  exports: ClientExport[]
}

const PROBE = /\$standinProbe\((\d+)\)/g
const REEXPORTED = '?client'

/**
 * Parses the file if it is a client module. One that a client module exports with `*` needs no directive of its own.
 */
async function readClientModule(
  path: string,
  isReexported: boolean,
): Promise<ReturnType<typeof parseSync> | undefined> {
  if (!CODE.test(path) && !path.endsWith('.cjs')) return undefined
  const source = await (packageOf(path) ? readFile(path, 'utf8') : readSource(path).catch(() => ''))
  if (!isReexported && !source.includes('use client')) return undefined
  const parsed = parseSync('source', source, { lang: languageOf(path), sourceType: 'unambiguous' })
  return isReexported || clientDirective(parsed.program) ? parsed : undefined
}

/**
 * A plugin for a trial bundle of the server code, in which each export of a client module is only a numbered call.
 * The calls that survive tree shaking are the exports in use, however many index files lie between.
 */
export function probeClientModules(entry: string): { plugin: Plugin; crossings(result: BuildResult): Crossings } {
  const probes: { path: string; exported?: string }[] = []
  const probe = (path: string, exported?: string): string => `$standinProbe(${probes.push({ path, exported }) - 1})`
  const standIns = new Set<string>()

  function standIn(path: string, { module }: ReturnType<typeof parseSync>): string {
    if (!module.hasModuleSyntax) return `module.exports = ${probe(path, '*')}`
    const entries = module.staticExports.flatMap((each) => each.entries).filter(({ isType }) => !isType)
    const names = new Set(
      entries.flatMap(({ exportName: { kind, name } }) => (kind === 'Default' ? 'default' : (name ?? []))),
    )
    const named = [...names].map(
      (name, index) =>
        `const e${index} = /* @__PURE__ */ ${probe(path, name)}; export { e${index} as ${JSON.stringify(name)} }`,
    )
    const passedOn = entries
      .filter(({ exportName }) => exportName.kind === 'None')
      .map(({ moduleRequest }) => `export * from ${JSON.stringify(moduleRequest?.value)}`)
    return [probe(path), ...named, ...passedOn, 'export {}'].join('\n')
  }

  const plugin: Plugin = {
    name: 'probe-client-modules',
    setup({ onResolve, onLoad, resolve }) {
      onResolve({ filter: /^/, namespace: 'file' }, async ({ path, importer, resolveDir, kind }) => {
        if (!standIns.has(importer)) return undefined
        const found = await resolve(path, { resolveDir, kind })
        return found.external || found.errors.length ? undefined : { ...found, suffix: REEXPORTED }
      })
      onLoad({ filter: /^/, namespace: 'file' }, async ({ path, suffix }) => {
        const parsed = path !== entry && (await readClientModule(path, suffix === REEXPORTED))
        if (!parsed) return undefined
        standIns.add(path).add(path + suffix)
        return { contents: standIn(path, parsed), loader: 'js' }
      })
    },
  }

  function crossings(result: BuildResult): Crossings {
    const code = outputText(result, '.js')
    const used = [...code.matchAll(PROBE)].flatMap(([, index]) => probes[Number(index)] ?? [])
    const taken = new Map<string, number>()
    const exports = used.flatMap(({ path, exported }) => {
      if (exported === undefined) return []
      const plain = exported === 'default' || exported === '*' ? moduleName(path) : exported
      const count = (taken.get(plain) ?? 0) + 1
      taken.set(plain, count)
      return { path, exported, name: count > 1 ? `${plain}#${count}` : plain }
    })
    return { paths: [...new Set(used.map(({ path }) => path))], exports }
  }

  return { plugin, crossings }
}

function moduleName(path: string): string {
  const { name } = parse(path)
  return name === 'index' ? basename(dirname(path)) : name
}

/** Statements that import all the crossings, and the fields of an object that holds the exports by name. */
export function importCrossings({ paths, exports }: Crossings): { imports: string; fields: string } {
  const named = exports.map(({ path, exported }, index) => {
    const clause = exported === '*' ? `* as $client${index}` : `{ ${JSON.stringify(exported)} as $client${index} }`
    return `import ${clause} from ${JSON.stringify(path)};`
  })
  return {
    imports: [
      ...paths
        .filter((path) => !exports.some((each) => each.path === path))
        .map((path) => `import ${JSON.stringify(path)};`),
      ...named,
    ].join('\n'),
    fields: exports.map(({ name }, index) => `${JSON.stringify(name)}: $client${index}`).join(', '),
  }
}
