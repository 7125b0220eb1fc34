import type { Node } from 'oxc-parser'
import { stringValue } from '../../../compiler/syntax/nodes.js'
import type { PointDescription } from '../../../points/description.js'
import { findSource, type Layout } from '../layout.js'
import { Source } from '../source.js'
import { composeProxy, MATCHER } from '../templates.js'
import { type Finding, problem, RUN_INIT } from './findings.js'
import { matcherTakes } from './matcher.js'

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

function* checkFile(file: string, points: PointDescription[]): Generator<Finding> {
  const proxy = new Source(file)
  if (!proxy.calls('createProxy')) return yield problem(composeProxy(file))
  if (proxy.defaultExport() && /^export (async )?(function|const) proxy\b/m.test(proxy.module.source)) {
    yield problem(`${file} exports both "proxy" and a default, and Next runs "proxy" alone. Take "export" off it.`)
  }
  const matcher = readMatcher(proxy)
  for (const { id, route, samplePath } of points) {
    if (!matcher || !samplePath || matcher.some((each) => matcherTakes(each, samplePath))) continue
    yield problem(`The matcher in ${file} leaves out requests for ${route}, the point "${id}". Use '${MATCHER}'.`)
  }
}

export function* checkProxy({ sourceDir }: Layout, points: PointDescription[]): Generator<Finding> {
  const middleware = findSource(sourceDir, 'middleware')
  const file = findSource(sourceDir, 'proxy')
  const misplaced = findSource(sourceDir === '.' ? 'src' : '.', 'proxy')
  if (middleware) yield problem(composeProxy(middleware))
  else if (file) yield* checkFile(file, points)
  else if (misplaced) yield problem(`Next does not see ${misplaced}. Move it beside the app folder.`)
  else yield problem(`There is no proxy. ${RUN_INIT}`)
}
