/** What style libraries collect during a render, and hand over when it has ended. */

import { COLLECTED_CSS } from '../../protocol/styles.js'
import { HEAD, LIST, type WireNode } from '../../protocol/tree.js'
import { jsx } from './element.js'

const callbacks: (() => unknown)[] = []

/** Next's hook, with which the registries of Emotion, styled-components and styled-jsx give their rules. */
export function useServerInsertedHTML(callback: () => unknown): void {
  callbacks.push(callback)
}

/** `render` turns elements into a tree. */
export async function withInsertedHtml(
  root: WireNode,
  render: (elements: unknown) => Promise<WireNode>,
): Promise<WireNode> {
  const readers = (globalThis as Record<string, unknown>)[COLLECTED_CSS] as (() => string)[] | undefined
  if (!readers && callbacks.length === 0) return root
  const elements = [
    ...callbacks.splice(0).map((callback) => callback()),
    ...(readers ?? [])
      .map((read) => read())
      .map((css) => css && jsx('style', { href: 'collected', precedence: 'default', children: css })),
  ]
  return [LIST, root, [HEAD, await render(elements)]]
}
