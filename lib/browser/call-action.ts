import { JSON_FIELD, TICKET_FIELD, TICKET_MARK } from '../protocol/forms.js'
import { ISLAND_HEADER } from './island-header.js'

/** The mounted islands of each script, with the one that the visitor used last at the end. */
const islands = new Map<string, Set<Element>>()

/**
 * Tracks which island the visitor used last, until `unmounted` aborts. A plugin can have islands in a page and in
 * slots, and `callAction` is not told which of them calls it.
 */
export function trackIsland(script: string, island: Element, unmounted: AbortSignal): void {
  const own = islands.get(script) ?? new Set()
  islands.set(script, own.add(island))
  const use = (): void => void (own.delete(island) && own.add(island))
  for (const type of ['click', 'pointerdown', 'focusin'])
    island.addEventListener(type, use, { capture: true, signal: unmounted })
  unmounted.addEventListener('abort', () => own.delete(island))
}

export async function callAction(script: string, json: unknown = null): Promise<unknown> {
  const ticket = [...(islands.get(script) ?? [])].at(-1)?.getAttribute(TICKET_MARK)
  const text = JSON.stringify(json)
  const response = await fetch(location.href, {
    method: 'POST',
    headers: {
      accept: 'application/json',
      [ISLAND_HEADER]: '1',
      ...(!ticket && { 'content-type': 'application/json' }),
    },
    body: ticket ? new URLSearchParams({ [TICKET_FIELD]: ticket, [JSON_FIELD]: text }) : text,
  })
  const { result, redirect, detail } = await response.json()
  if (!response.ok) throw new Error(detail)
  if (redirect) location.assign(redirect)
  return result
}
