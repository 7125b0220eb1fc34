import type { Limits } from '../../common/limits.js'
import type { RenderedNode } from '../../render/types.js'

/**
 * Next renders on the thread that all tenants share, so a slot's plugins together get what one plugin may give it.
 * The function that this returns counts one plugin's nodes, and says whether they still fit.
 */
export function slotBudget({ outputBytes, outputNodes }: Limits): (nodes: RenderedNode[]) => boolean {
  let characters = 0
  let elements = 0
  function count(node: RenderedNode): void {
    if (typeof node === 'string') {
      characters += node.length
      return
    }
    elements++
    if ('props' in node) characters += JSON.stringify(node.props).length
    if ('html' in node) characters += node.html.length
    if ('children' in node) node.children?.forEach(count)
  }
  return (nodes) => {
    const isFirst = characters + elements === 0
    nodes.forEach(count)
    return isFirst || (characters <= outputBytes && elements <= outputNodes / 10)
  }
}
