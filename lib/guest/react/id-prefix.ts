import { idDigits } from '../../protocol/inputs.js'
import { input } from '../inputs.js'

/**
 * A guest knows nothing of the other plugins and slots on its page, so the host gives each render a number that keeps
 * its ids apart. The render's own prefix has the index 0, and its islands count on from there.
 */
export function idPrefix(index: number): string {
  return `p${idDigits(Number.parseInt(input('ids'), 36) + index)}-`
}
