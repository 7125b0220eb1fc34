/** What can be told from the application's files, without running any. */
import { readFileSync } from 'node:fs'
import { posix } from 'node:path'
import type { Node } from 'oxc-parser'
import { checkOverrideRoutes } from '../../../app-routes/override-routes.js'
import { findAppRoutes } from '../../../app-routes/pages.js'
import { keyName, stringValue } from '../../../compiler/syntax/nodes.js'
import type { PointDescription } from '../../../points/description.js'
import { findSource, type Layout, METHODS, MOUNTS } from '../layout.js'
import { Source } from '../source.js'
import { composeProxy, MATCHER, wrapNextConfig } from '../templates.js'
import { type Finding, problem, warning } from './findings.js'
import { matcherTakes } from './matcher.js'

const INIT = 'Run "standin init".'

export function checkNextConfig(): Finding[] {
  const file = findSource('.', 'next.config')
  if (!file) return [problem(`There is no next.config. ${INIT}`)]
  const source = new Source(file)
  const sets = (name: string, value: unknown): boolean =>
    source.findAll((node) => {
      const given = node.type === 'Property' && keyName(node.key) === name && source.resolve(node.value)
      return given && given.type === 'Literal' && given.value === value
    }).length > 0

  const findings: Finding[] = []
  const exported = source.defaultExport()
  const outermost = exported && source.resolve(exported)
  if (!source.calls('withStandin')) findings.push(problem(wrapNextConfig(file)))
  else if (!outermost || !source.isCallOf(outermost, 'withStandin')) {
    findings.push(
      warning(`${file} does not export withStandin(…) itself. That returns a function, so put it outermost.`),
    )
  }
  if (sets('cacheComponents', true))
    findings.push(problem(`${file} sets cacheComponents, which Standin does not support.`))
  if (sets('output', 'export')) findings.push(problem(`${file} sets output: 'export', but Standin needs a server.`))
  return findings
}

/** Undefined for a proxy without a matcher, which takes every path. An entry with conditions takes none for sure. */
function readMatcher(proxy: Source): string[] | undefined {
  const written = proxy.field(proxy.variable('config'), 'matcher')
  const matcher = written && proxy.resolve(written)
  const entries: (Node | null)[] | undefined =
    matcher?.type === 'ArrayExpression' ? matcher.elements : matcher && [matcher]
  return entries?.flatMap((entry) => {
    if (!entry || proxy.field(entry, 'has') || proxy.field(entry, 'missing')) return []
    return stringValue(proxy.field(entry, 'source') ?? entry) ?? []
  })
}

export function checkProxy({ sourceDir }: Layout, points: PointDescription[]): Finding[] {
  const middleware = findSource(sourceDir, 'middleware')
  if (middleware) return [problem(composeProxy(middleware))]
  const file = findSource(sourceDir, 'proxy')
  if (!file) {
    const misplaced = findSource(sourceDir === '.' ? 'src' : '.', 'proxy')
    return [
      problem(
        misplaced ? `Next does not see ${misplaced}. Move it beside the app folder.` : `There is no proxy. ${INIT}`,
      ),
    ]
  }
  const proxy = new Source(file)
  if (!proxy.calls('createProxy')) return [problem(composeProxy(file))]
  if (
    proxy.findAll(
      (node) =>
        node.type === 'ExportNamedDeclaration' && /^export (async )?(function|const) proxy\b/.test(proxy.textOf(node)),
    ).length &&
    proxy.defaultExport()
  ) {
    return [problem(`${file} exports both "proxy" and a default, and Next runs "proxy" alone. Take "export" off it.`)]
  }
  const matcher = readMatcher(proxy)
  const missed = points.filter(
    ({ samplePath }) => samplePath && matcher && !matcher.some((each) => matcherTakes(each, samplePath)),
  )
  return missed.map(({ id, route }) =>
    problem(
      `The matcher in ${file} leaves out requests for ${route}, which then get no plugin at "${id}". Use '${MATCHER}'.`,
    ),
  )
}

export function checkMounts({ appDir }: Layout): Finding[] {
  const handlers = findAppRoutes(process.cwd()).filter(({ kind }) => kind === 'handler')
  return MOUNTS.flatMap((folder) => {
    const file = handlers.find(({ route }) => route === `/${folder}`)?.file
    if (!file) return problem(`There is no route handler in ${posix.join(appDir, folder)}. ${INIT}`)
    const text = readFileSync(file, 'utf8')
    if (!text.includes('standin/next/server')) return problem(`${file} does not use "handle" from standin/next/server.`)
    const missing = METHODS.filter((method) => !new RegExp(`\\b${method}\\b`).test(text))
    return missing.length ? problem(`${file} does not export "handle" as ${missing.join(', ')}.`) : []
  })
}

export function checkRoutes(): Finding[] {
  return checkOverrideRoutes(process.cwd()).map(({ file, fault }) =>
    problem(`${file} is ${fault}. Run "standin sync".`),
  )
}
