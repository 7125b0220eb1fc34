import type { Diagnostic } from '../../common/errors.js'
import { pluginExport } from '../syntax/imported.js'
import { isFunction, walk } from '../syntax/nodes.js'
import { findHandlers } from './handlers.js'
import type { Outline } from './outline.js'
import type { Part } from './parts.js'
import type { Reached } from './reach.js'

const SERVER_FIELD = /^(points(\/[^/]*(\/(loader|action))?)?)?$/
const SERVER_EXPORT = /^(definePlugin|Original|Host|redirect|notFound)$/

/** Why the reached parts cannot be sent to browsers. */
export function publicFaults(outline: Outline, reached: Reached): Diagnostic[] {
  const leaks = definitionLeaks(outline, reached)
  return leaks.length ? leaks : [...reached.keys()].flatMap((part) => serverOnlyUses(outline, part))
}

function definitionLeaks(outline: Outline, reached: Reached): Diagnostic[] {
  const fields = outline.module.definition.filter(({ path }) => SERVER_FIELD.test(path.join('/')))
  for (const [part, user] of reached) {
    const field = fields.find(({ value }) => part.node.start <= value.start && value.end <= part.node.end)
    if (!field || part.kind === 'import') continue
    const chain: string[] = []
    for (let link: Part | undefined = part; link; link = reached.get(link)) chain.push(...outline.namesOf(link))
    const what = field.path.length === 3 ? `the plugin's ${field.path[2]}` : "the plugin's definition"
    const use = user?.references.find(({ name }) => part.declared.has(name)) ?? part.node
    const path = chain.reverse().slice(-10).join(' → ')
    const message = `lets an island reach ${what} (${path}), which would make it public. Pass what the island needs as props.`
    return [outline.diagnosticAt(use, message)]
  }
  return []
}

function serverOnlyUses({ module, diagnosticAt }: Outline, part: Part): Diagnostic[] {
  const faults: Diagnostic[] = []
  walk(part.node, (node) => {
    const name = pluginExport(module.importOf, node) ?? ''
    if (!SERVER_EXPORT.test(name)) return
    faults.push(
      diagnosticAt(node, `uses ${name} in an island, but it exists only on the server. Use it outside the island.`),
    )
  })
  walk(part.node, (node) => {
    if (node.type === 'AwaitExpression') {
      faults.push(
        diagnosticAt(node, 'awaits a value that an island needs, at the top level. Pass it as a prop instead.'),
      )
    }
    return !isFunction(node)
  })
  return faults
}

/** Handlers that could never run. Those of libraries are left to the trial render, which warns of them. */
export function strayHandlers({ module, parts, originOf, diagnosticAt }: Outline, reached: Reached): Diagnostic[] {
  const fix =
    'so it would never run. Wrap the component in island() and ask for the capability "browser", or use a form.'
  return parts
    .filter((part) => !reached.has(part))
    .flatMap(({ node }) => findHandlers(node, module.importOf))
    .filter((handler) => !originOf(handler)?.file.pin)
    .map((handler) =>
      diagnosticAt(handler, `has the event handler ${handler.name} on <${handler.tag}> outside an island, ${fix}`),
    )
}
