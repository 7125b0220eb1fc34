import type { JSXOpeningElement, Node } from 'oxc-parser'
import { type ImportOf, pluginExport } from '../syntax/imported.js'
import { walk } from '../syntax/nodes.js'
import { isDomTag } from '../syntax/scope.js'

/** The `on…` attributes under `root` that land on a DOM element. On any other component they are ordinary props. */
export function findHandlers(root: Node, importOf: ImportOf): { start: number; name: string; tag: string }[] {
  const handlers: ReturnType<typeof findHandlers> = []
  walk(root, (node) => {
    if (node.type !== 'JSXOpeningElement') return
    const tag = domTag(node, importOf)
    for (const attribute of node.attributes) {
      if (!tag || attribute.type !== 'JSXAttribute' || attribute.name.type !== 'JSXIdentifier') continue
      const { name, start } = attribute.name
      if (/^on[A-Z]/.test(name)) handlers.push({ start, name, tag })
    }
  })
  return handlers
}

function domTag({ name }: JSXOpeningElement, importOf: ImportOf): string | undefined {
  if (name.type === 'JSXIdentifier' && isDomTag(name.name)) return name.name
  if (importOf(name)?.module === 'next/link') return 'Link'
  const exported = pluginExport(importOf, name)
  return exported === 'Link' || exported === 'Form' ? exported : undefined
}
