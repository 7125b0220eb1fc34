'use client'

import { createElement, type ReactNode } from 'react'

/** The first element in `element` that has a box and moves with the page, as Next chooses among a page's own. */
function firstBoxIn(element: Element): Element | undefined {
  for (const child of element.children) {
    const { display, position } = getComputedStyle(child)
    if (position === 'fixed' || position === 'sticky') continue
    const found = display === 'contents' ? firstBoxIn(child) : child.getClientRects().length > 0 && child
    if (found) return found
  }
  return undefined
}

/**
 * After a navigation, Next measures the page's outermost elements to decide where to scroll and what to focus. An element
 * with `display: contents` has no box, so this makes it answer with its first one.
 */
export function lendFirstBox(element: HTMLElement | null): void {
  if (!element) return
  for (const method of ['getClientRects', 'getBoundingClientRect', 'scrollIntoView', 'focus'] as const) {
    const borrowed = (...given: unknown[]): unknown =>
      Reflect.apply(HTMLElement.prototype[method], firstBoxIn(element) ?? element, given)
    Object.defineProperty(element, method, { value: borrowed, configurable: true })
  }
}

/** The element at which a plugin's CSS starts. It takes no part in the layout. */
export function Boxless({ scope, children }: { scope: string; children: ReactNode }): ReactNode {
  return createElement('standin-scope', { 'data-scope': scope, ref: lendFirstBox }, children)
}
