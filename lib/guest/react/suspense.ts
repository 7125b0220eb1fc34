import { BOUNDARY, type BoundaryKind, type WireNode } from '../../protocol/tree.js'
import { isNavigation } from '../navigation.js'
import type { Props } from './element.js'
import { positionBits } from './position.js'
import { scope } from './scope.js'
import { bookmark, walkFrom } from './tasks.js'
import { warnings } from './warnings.js'

/** When the children throw, the page gets the fallback, with a mark that tells the browser to try them itself. */
export function islandSuspense({ children, fallback }: Props, walk: (node: unknown) => WireNode): WireNode {
  const boundary: [typeof BOUNDARY, BoundaryKind, WireNode] = [BOUNDARY, 'suspense', null]
  const resume = bookmark()

  function recover(error: unknown): void {
    if (boundary[1] === 'fallback') return
    const reason = error instanceof Error ? error.message : 'it threw'
    warnings.add(`Part of an island is left for the browser to render: ${reason}`)
    boundary[1] = 'fallback'
    resume(() => {
      boundary[2] = walk(fallback)
    })
  }

  try {
    boundary[2] = walkFrom({ ...scope, recover }, positionBits(), () => walk(children))
  } catch (error) {
    if (isNavigation(error)) throw error
    recover(error)
  }
  return boundary
}
