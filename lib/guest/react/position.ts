/**
 * Where the walk is, for `useId`. An island hydrates only if its ids are those that React derives in the browser:
 * one group of bits for each list of children on the way down, innermost first, written in base 32.
 */
import { isHole, type Template } from '../../protocol/tree.js'
import { type Filling, templateOf } from './hoisted.js'

/**
 * The way down, in pairs: the length of a list and an index in it, or a hoisted element's filling and a hole in it.
 * Few components ask for an id, so the walk only notes its steps here, and `positionBits` does the work.
 */
export const trail: (number | Filling)[] = []

/** `base` holds the bits of the steps before `start`. The steps in use end before `end`. */
export const position = { base: '', start: 0, end: 0 }

function stepBits(length: number, index: number): string {
  return (index + 1).toString(2).padStart(32 - Math.clz32(length), '0')
}

function holeBits({ children }: Template, hole: number): string | undefined {
  for (const [index, child] of children.entries()) {
    if (typeof child === 'string' || (isHole(child) && child.hole !== hole)) continue
    const inner = isHole(child) ? '' : holeBits(child, hole)
    if (inner !== undefined) return children.length === 1 ? inner : inner + stepBits(children.length, index)
  }
  return undefined
}

export function positionBits(): string {
  let bits = position.base
  for (let step = position.start; step < position.end; step += 2) {
    const parent = trail[step] as number | Filling
    const index = trail[step + 1] as number
    bits = (typeof parent === 'number' ? stepBits(parent, index) : holeBits(templateOf(parent), index)) + bits
  }
  return bits
}

export function positionId(): string {
  const all = positionBits()
  // Few trees are too deep for their position to fit in one number.
  if (all.length <= 52) return Number.parseInt(all || '0', 2).toString(32)
  const bits = all.replace(/^0+/, '')
  let id = ''
  for (let end = bits.length; end > 0; end -= 5) {
    id = Number.parseInt(bits.slice(Math.max(0, end - 5), end), 2).toString(32) + id
  }
  return id || '0'
}
