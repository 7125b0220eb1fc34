/** The nodes that Next has to render: `Original`, `Link`, islands and host components. */
import { HOST_COMPONENT, ISLAND, isHole, LINK, ORIGINAL } from '../protocol/tree.js'
import type { Budget } from './budget.js'
import { Filled } from './tree.js'

/**
 * How many levels of arrays are allowed for each level of elements. Lists nest without adding an element, but no real
 * page comes near this.
 */
const ARRAYS_PER_ELEMENT = 8

export class LiveNodes {
  /** The live nodes, and the nodes that hold one. */
  private readonly found = new Set<unknown>()
  private readonly budget: Budget

  /** This also bounds how deeply the tree's arrays nest, so that later passes can recurse without a check. */
  constructor(root: unknown, budget: Budget) {
    this.budget = budget
    if (Array.isArray(root)) this.search(root, 0)
  }

  private search(node: unknown[], nesting: number): boolean {
    this.budget.checkDepth(nesting / ARRAYS_PER_ELEMENT)
    const kind = node[0]
    let isLive = kind === ORIGINAL || kind === LINK || kind === HOST_COMPONENT || kind === ISLAND
    for (const item of node) {
      if (Array.isArray(item) && this.search(item, nesting + 1)) isLive = true
    }
    if (isLive) this.found.add(node)
    return isLive
  }

  areIn(node: unknown): boolean {
    if (node instanceof Filled) return this.found.has(node.values) && this.areInPart(node.part, node.values)
    if (!Array.isArray(node)) return false
    // The children of an opened template are a list that the search has not seen.
    return this.found.has(node) || node.some((item) => item instanceof Filled && this.areIn(item))
  }

  private areInPart(part: Filled['part'], values: unknown[]): boolean {
    if (isHole(part)) return this.found.has(values[part.hole])
    return part.children.some((child) => typeof child !== 'string' && this.areInPart(child, values))
  }
}
