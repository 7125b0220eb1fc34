import { type ComponentType, createElement, type ElementType, Fragment, type ReactNode } from 'react'
import type { RenderedNode } from './types.js'

export type IslandProps = Omit<Extract<RenderedNode, { kind: 'island' }>, 'kind'>

/** What stands for each kind of live node. */
export interface LiveParts {
  Original: ComponentType
  Link: ElementType
  Island: ComponentType<IslandProps>
  hostComponent(name: string): ElementType
}

function convert(node: RenderedNode, parts: LiveParts): ReactNode {
  if (typeof node === 'string') return node
  switch (node.kind) {
    case 'static':
      return createElement(
        node.tag,
        node.html ? { ...node.props, dangerouslySetInnerHTML: { __html: node.html } } : node.props,
      )
    case 'element':
      return withChildren(node.tag, node.props, node.children, parts)
    case 'link':
      return withChildren(parts.Link, node.props, node.children, parts)
    case 'host':
      return withChildren(parts.hostComponent(node.name), node.props, node.children, parts)
    case 'original':
      return createElement(parts.Original)
    case 'island':
      return createElement(parts.Island, {
        name: node.name,
        props: node.props,
        html: node.html,
        idPrefix: node.idPrefix,
      })
  }
}

function withChildren(
  type: ElementType | string,
  props: object | null,
  children: RenderedNode[],
  parts: LiveParts,
): ReactNode {
  return createElement(type, props, ...children.map((child) => convert(child, parts)))
}

/** Turns validated nodes into React elements. It checks nothing: give it only what `renderOutput` made. */
export function toReact(nodes: RenderedNode[], parts: LiveParts): ReactNode {
  return withChildren(Fragment, null, nodes, parts)
}
