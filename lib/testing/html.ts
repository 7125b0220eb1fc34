import { createElement, type ReactNode } from 'react'
import { renderToStaticMarkup } from 'react-dom/server'
import { withOutlets } from '../browser/outlet-markup.js'
import { type LiveParts, toReact } from '../render/to-react.js'
import type { RenderedNode } from '../render/types.js'

/** The host's own code is not at hand in an author's project, so its parts show as marked, empty elements. */
const PARTS: LiveParts = {
  Original: () => createElement('standin-original'),
  Link: ({ prefetch: _prefetch, replace: _replace, scroll: _scroll, ...props }) => createElement('a', props),
  Island: ({ html, outlets }) =>
    outlets
      ? createElement('standin-island', null, withOutlets(html, outlets))
      : createElement('standin-island', { dangerouslySetInnerHTML: { __html: html } }),
  hostComponent:
    (name) =>
    ({ children, ...props }: { children?: ReactNode }) =>
      createElement('standin-component', { name, props: JSON.stringify(props) }, children),
}

export function toHtml(nodes: RenderedNode[]): string {
  return renderToStaticMarkup(toReact(nodes, PARTS))
}
