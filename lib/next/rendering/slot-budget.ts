import type { Limits } from '../../common/limits.js'
import type { Rendered, RenderedNode } from '../../render/types.js'

/**
 * Next renders on the thread that all tenants share, so a slot's plugins together may output no more than one plugin
 * may. The function that this returns counts one plugin's output, and says whether it still fits.
 */
export function slotBudget({
  outputBytes,
  outputNodes,
}: Limits): (output: Pick<Rendered, 'nodes' | 'style'>) => boolean {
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
  return ({ nodes, style }) => {
    const isFirst = characters + elements === 0
    nodes.forEach(count)
    characters += style?.css.length ?? 0
    return isFirst || (characters <= outputBytes && elements <= outputNodes / 10)
  }
}
