import { createElement, Fragment, type ReactNode } from 'react'
import { buildRichText } from '../protocol/rich-text.js'

export function RichText({ value }: { value?: unknown }): ReactNode {
  const blocks = buildRichText<ReactNode>(typeof value === 'string' ? value : '', (tag, href, children) =>
    createElement(tag, { href }, ...children),
  )
  return createElement(Fragment, null, ...blocks)
}
