import type { GuestInput } from '../../protocol/call.js'
import type { WireList } from '../../protocol/tree.js'
import { idPrefix } from './id-prefix.js'
import type { Context } from './wrappers.js'

interface Provided {
  context: Context
  value: unknown
  outer: Provided | null
}

/** What the components above hand down. It is never changed, so a component that waits can keep it. */
export interface Scope {
  provided: Provided | null
  /** In an island, the prefix of its ids. Elsewhere, what follows the prefix of the render. */
  idPrefix: string
  refusal: GuestInput['refusal']
  /** Null outside an island. `before` gathers what is shown in front of the island. */
  island: { before: WireList; knowsRefusal?: boolean } | null
  /** For each object that browsers may see only in part, a function that gives that part. */
  publicForms?: Map<unknown, () => object>
  /** These notice a context that would have to cross between server code and browser code. */
  onProvided?(context: Context): void
  onMissed?(context: Context): void
  /** Shows the fallback of the nearest Suspense in an island, in place of what threw. */
  recover: ((error: unknown) => void) | null
}

export let scope: Scope

export function setScope(next: Scope): void {
  scope = next
}

export function readContext(context: Context): unknown {
  for (let provided = scope.provided; provided; provided = provided.outer) {
    if (provided.context === context) return provided.value
  }
  scope.onMissed?.(context)
  return context.defaultValue
}

let islands = 0

export function newIdPrefix(): string {
  return idPrefix(++islands)
}
