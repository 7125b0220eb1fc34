/**
 * An action can be over before the second half of a double click. That half would then repeat it, or start the action
 * of another button that has moved under the pointer.
 */
import type { MouseEvent } from 'react'

const DOUBLE_CLICK_MS = 1000
/** For this long after an action has changed the screen, nobody has yet seen the change. */
const REACTION_MS = 500
const SAME_PLACE_PX = 8

let last: { button: EventTarget; x: number; y: number; until: number } | undefined

export function isRepeatedClick({ currentTarget, detail, clientX, clientY }: MouseEvent): boolean {
  if (!last || performance.now() > last.until) return false
  // A key press counts no clicks, and has no place.
  const isSamePlace = detail > 0 && Math.hypot(clientX - last.x, clientY - last.y) <= SAME_PLACE_PX
  return isSamePlace || currentTarget === last.button
}

/** Gives a function to call when the click's action has ended. */
export function noteClick({ currentTarget, clientX, clientY }: MouseEvent): () => void {
  const click = { button: currentTarget, x: clientX, y: clientY, until: performance.now() + DOUBLE_CLICK_MS }
  last = click
  return () => {
    click.until = Math.max(click.until, performance.now() + REACTION_MS)
  }
}
