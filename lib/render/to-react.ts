import { type ComponentType, createElement, type ElementType, Fragment, type ReactNode } from 'react'
import type { RenderedNode } from './types.js'

export type IslandProps = Omit<Extract<RenderedNode, { kind: 'island' }>, 'kind' | 'children'> & {
  outlets?: ReactNode[]
}

/** The components that render each kind of live node. */
export interface LiveParts {
  Original: ComponentType
  Link: ElementType
  Island: ComponentType<IslandProps>
  hostComponent(name: string): ElementType
}

type ElementNode = Exclude<RenderedNode, string>

/** The start of a node's React key. It includes a field's name and type, so that no field inherits another's value. */
function identityOf(node: ElementNode): string {
  if ('name' in node) return node.name
  if (!('tag' in node)) return node.kind
  return [node.tag, node.props.name, node.props.type].filter(Boolean).join(' ')
}

function convert(node: ElementNode, key: string, parts: LiveParts): ReactNode {
  const props = 'props' in node ? { ...node.props, key } : { key }
  switch (node.kind) {
    case 'static':
      return createElement(node.tag, node.html ? { ...props, dangerouslySetInnerHTML: { __html: node.html } } : props)
    case 'element':
      return withChildren(node.tag, props, node.children, parts)
    case 'link':
      return withChildren(parts.Link, props, node.children, parts)
    case 'host':
      return withChildren(parts.hostComponent(node.name), props, node.children, parts)
    case 'original':
      return createElement(parts.Original, { key })
    case 'island':
      return createElement(parts.Island, {
        key,
        name: node.name,
        props: node.props,
        html: node.html,
        idPrefix: node.idPrefix,
        ...(node.children && { outlets: node.children.map((child) => toReact([child], parts)) }),
      })
  }
}

function withChildren(
  type: ElementType | string,
  props: object | null,
  children: RenderedNode[],
  parts: LiveParts,
): ReactNode {
  // Children get keys, so that a message which appears after an action does not make React remount all that follows it.
  const counts = new Map<string, number>()
  const elements = children.map((child) => {
    if (typeof child === 'string') return child
    const identity = identityOf(child)
    const count = counts.get(identity) ?? 0
    counts.set(identity, count + 1)
    return convert(child, `${identity}.${count}`, parts)
  })
  return createElement(type, props, ...elements)
}

/** Turns validated nodes into React elements. It checks nothing: give it only what `renderOutput` made. */
export function toReact(nodes: RenderedNode[], parts: LiveParts): ReactNode {
  return withChildren(Fragment, null, nodes, parts)
}
