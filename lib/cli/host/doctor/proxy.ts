import type { Node } from 'oxc-parser'
import { stringValue } from '../../../compiler/syntax/nodes.js'
import { patternOf, STANDIN_ENTRY } from '../../../next/host-matcher.js'
import { ignoredProxyFault } from '../../../next/support/convention-files.js'
import type { PointDescription } from '../../../points/description.js'
import { type Application, nextOption } from '../application.js'
import { exportsOf } from '../exports.js'
import { findProxy, findUnseenProxy, handlerName } from '../init/proxy.js'
import { namedRuntime } from '../init/proxy-config.js'
import { Source } from '../source.js'
import { isMiddleware } from '../templates.js'
import { type Finding, problem, RUN_INIT } from './findings.js'

/**
 * Gives the matcher's patterns, or undefined if there is no matcher and so every path is taken. An entry with
 * conditions is left out, because it may not match.
 */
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

function takes(source: string, path: string): boolean {
  const basePath = stringValue(nextOption('basePath')[0]) ?? ''
  try {
    return patternOf({ source }, { basePath, locale: '' }).test(basePath && path === '/' ? basePath : basePath + path)
  } catch {
    return false
  }
}

function* checkFile(file: string, points: PointDescription[]): Generator<Finding> {
  const proxy = new Source(file)
  if (!proxy.calls('createProxy')) return yield problem(`${file} does not use Standin yet. ${RUN_INIT}`)
  const name = handlerName(file)
  if (proxy.exportsCallOf('createProxy') && exportsOf(proxy, name).length) {
    yield problem(`${file} exports both "${name}" and a default, and Next runs "${name}" alone. Take "export" off it.`)
  }
  if (isMiddleware(file) && namedRuntime(proxy) !== 'nodejs') {
    yield problem(`${file} runs on the Edge runtime, and Standin needs Node. Put runtime: 'nodejs' in its config.`)
  }
  const matcher = readMatcher(proxy)
  for (const { id, route, samplePath } of points) {
    if (!matcher || !samplePath || matcher.some((source) => takes(source, samplePath))) continue
    const fix = `Add '${STANDIN_ENTRY}' to it, or the route.`
    yield problem(`The matcher in ${file} leaves out requests for ${route}, the point "${id}". ${fix}`)
  }
}

export function* checkProxy(app: Application, points: PointDescription[]): Generator<Finding> {
  const [fault, file, unseen] = [ignoredProxyFault(app), findProxy(app), findUnseenProxy(app)]
  if (fault) yield problem(fault)
  else if (file) yield* checkFile(file, points)
  else if (unseen) yield problem(`Next does not see ${unseen}. Move it beside the app folder, with a page extension.`)
  else yield problem(`There is no ${app.next.proxyName}. ${RUN_INIT}`)
}
