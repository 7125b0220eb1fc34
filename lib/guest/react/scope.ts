import type { GuestInput } from '../../protocol/call.js'
import type { WireList } from '../../protocol/tree.js'
import type { Context } from './wrappers.js'

interface Provided {
  context: Context
  value: unknown
  outer: Provided | null
}

/** What the components above hand down. It is never changed, so a component that waits can keep it. */
export interface Scope {
  provided: Provided | null
  idPrefix: string
  refusal: GuestInput['refusal']
  /** Null outside an island. `before` gathers what is shown in front of the island. */
  island: { before: WireList } | null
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
  return context.defaultValue
}

/** A guest knows nothing of the other plugins and slots on its page, so only chance can keep their ids apart. */
export function newIdPrefix(): string {
  const digits = Math.floor(Math.random() * 36 ** 8).toString(36)
  return `p${digits.padStart(8, '0')}-`
}
