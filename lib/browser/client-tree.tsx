import { createContext, createElement, type ElementType, type ReactNode } from 'react'
import { type ClientTree, readTree, type TreeParts } from '../protocol/client.js'

export const RefusalContext = createContext<ClientTree['refusal']>(undefined)

function element(type: unknown, props: Record<string, unknown>, key: string | null): ReactNode {
  const keyed = key === null ? props : { ...props, key }
  // Children that are passed one by one need no keys, and those of a list have theirs.
  const children = Array.isArray(props.children) && props.children.length > 1 ? props.children : []
  return createElement(type as ElementType, keyed, ...children)
}

/** What the server components left, as elements of the script's own components. */
export function clientTree(
  { root, refusal }: ClientTree,
  exports: Record<string, unknown>,
  builtIns: TreeParts['builtIns'],
): ReactNode {
  const content = readTree(root, { element, exported: (name) => exports[name], builtIns }) as ReactNode
  return <RefusalContext.Provider value={refusal}>{content}</RefusalContext.Provider>
}
