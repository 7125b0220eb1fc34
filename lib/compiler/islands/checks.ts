/** The faults of browser code: what it must not reach, and the event handlers that are left outside it. */
import type { Node } from 'oxc-parser'
import type { Diagnostic } from '../../common/errors.js'
import { isClientFile } from '../client/directive.js'
import { pluginExport } from '../syntax/imported.js'
import type { Module } from '../syntax/module.js'
import { isFunction, walk } from '../syntax/nodes.js'
import { findHandlers } from './handlers.js'
import type { Outline } from './outline.js'
import type { Part } from './parts.js'
import type { Reached } from './reach.js'

const SERVER_FIELD = /^(points(\/[^/]*(\/(loader|action))?)?)?$/
const SERVER_EXPORT = /^(definePlugin|Original|Host|redirect|notFound)$/
const NAVIGATION = /^(redirect|notFound)$/

interface Fault {
  node: Node
  message: string
}

/** Why the reached parts cannot be sent to browsers. */
export function publicFaults(outline: Outline, reached: Reached): Diagnostic[] {
  const leaks = definitionLeaks(outline, reached)
  if (leaks.length) return leaks
  return [...reached.keys()]
    .flatMap(({ node }) => [...serverOnlyUses(outline.module, node, 'an island'), ...topLevelAwaits(node)])
    .map(({ node, message }) => outline.diagnosticAt(node, message))
}

/** What a part holds of the plugin's definition that must never be public, in words. */
export function serverFieldIn({ definition }: Module, { node }: Part): string | undefined {
  const field = definition.find(
    ({ path, value }) => node.start <= value.start && value.end <= node.end && SERVER_FIELD.test(path.join('/')),
  )
  return field && `the plugin's ${field.path[2] ?? 'definition'}`
}

function definitionLeaks(outline: Outline, reached: Reached): Diagnostic[] {
  for (const [part, user] of reached) {
    const what = part.kind !== 'import' && serverFieldIn(outline.module, part)
    if (!what) continue
    const chain: string[] = []
    for (let link: Part | undefined = part; link; link = reached.get(link)) chain.push(...outline.namesOf(link))
    const use = user?.references.find(({ name }) => part.declared.has(name)) ?? part.node
    const path = chain.reverse().slice(-10).join(' → ')
    const message = `lets an island reach ${what} (${path}), which would make it public. Pass what the island needs as props.`
    return [outline.diagnosticAt(use, message)]
  }
  return []
}

export function serverOnlyUses({ importOf }: Module, root: Node, where: string): Fault[] {
  const faults: Fault[] = []
  walk(root, (node) => {
    const name = pluginExport(importOf, node) ?? ''
    if (!SERVER_EXPORT.test(name)) return
    const fix = NAVIGATION.test(name)
      ? 'Import it from "next/navigation".'
      : "Render it in server code, and pass it as children to a component from a module that starts with 'use client'."
    faults.push({ node, message: `uses ${name} in ${where}, but it exists only on the server. ${fix}` })
  })
  return faults
}

function topLevelAwaits(root: Node): Fault[] {
  const faults: Fault[] = []
  const message = 'awaits a value that an island needs, at the top level. Pass it as a prop instead.'
  walk(root, (node) => {
    if (node.type === 'AwaitExpression') faults.push({ node, message })
    return !isFunction(node)
  })
  return faults
}

/**
 * Finds the event handlers that are outside every island, and so could never run. Those of libraries are left to the
 * trial render, which warns of them.
 */
export function strayHandlers(
  { module, parts, originOf, diagnosticAt }: Outline,
  reached: Reached,
  upload: Module,
): Diagnostic[] {
  const fix = isClientFile(upload)
    ? `so it would never run. For 'use client' to take effect, add "browser" to "capabilities".`
    : `so it would never run. Wrap the component in island(), or move it into a module that starts with 'use client', and ask for the capability "browser". Or use a form.`
  return parts
    .filter((part) => !reached.has(part))
    .flatMap(({ node }) => findHandlers(node, module.importOf))
    .filter((handler) => !originOf(handler)?.file.pin)
    .map((handler) =>
      diagnosticAt(handler, `has the event handler ${handler.name} on <${handler.tag}> outside an island, ${fix}`),
    )
}
