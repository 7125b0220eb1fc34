/** The parts of the tree that wait for a promise. Each leaves an empty list in its place and fills it later. */
import { LIST, type WireList, type WireNode } from '../../protocol/tree.js'
import { isNavigation } from '../navigation.js'
import { position, positionBits } from './position.js'
import { type Scope, scope, setScope } from './scope.js'
import type { Thenable } from './thenable.js'

let unfinished = 0
let finish: () => void
let fail: (error: unknown) => void

/** Notes where the walk is. The function that it returns walks on from there, at any later time. */
export function bookmark(): (walkOn: () => void) => void {
  const marked = scope
  const base = positionBits()
  return (walkOn) => {
    try {
      walkFrom(marked, base, walkOn)
    } catch (error) {
      if (marked.recover && !isNavigation(error)) marked.recover(error)
      else fail(error)
    }
  }
}

/** Walks with another scope and position, and then returns to the present ones. */
export function walkFrom<Result>(inner: Scope, base: string, walkOn: () => Result): Result {
  const outer = scope
  const outerPosition = { ...position }
  setScope(inner)
  position.base = base
  position.start = position.end
  try {
    return walkOn()
  } finally {
    setScope(outer)
    Object.assign(position, outerPosition)
  }
}

function finishOne(): void {
  if (--unfinished === 0) finish()
}

/** `render` is called when `thenable` has settled, either way. */
export function later(thenable: Thenable, render: () => WireNode): WireNode {
  const place: WireList = [LIST]
  const resume = bookmark()
  function settled(): void {
    resume(() => place.push(render()))
    finishOne()
  }
  unfinished++
  Promise.resolve(thenable).then(settled, settled)
  return place
}

/** Resolves when the tree that `render` starts has no empty place left. */
export function complete(render: () => WireNode): Promise<WireNode> {
  return new Promise((resolve, reject) => {
    unfinished = 1
    fail = reject
    finish = () => resolve(root)
    const root = render()
    finishOne()
  })
}
