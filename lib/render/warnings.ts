/**
 * Collects the warnings of a render. Rendering is synchronous, so one module-level collection serves every render in
 * turn.
 */
import type { Diagnostic } from '../common/errors.js'
import type { SourcePlace } from '../protocol/tree.js'

export const MOST_WARNINGS = 20

/** Where a part of the tree came from: a place in a template, or an origin as `protocol/origins.ts` describes. */
export interface Source {
  at?: SourcePlace
  origin?: string
}

/** A warning or a fault of a render. Line 0 means that its place is not known. */
export type Remark = Diagnostic & { origin?: string }

const warnings = new Map<string, Remark>()
let current: Source = {}

/** The warnings that follow are about this part of the tree. */
export function noteSource(source: Source): void {
  current = source
}

/** `explain` is called once for each `subject` and source, since finding a suggestion is slow. */
export function warn(subject: string, explain: () => string): void {
  const { at = { line: 0, column: 0 }, origin } = current
  const key = `${subject} ${origin ?? at.line}`
  if (warnings.size >= MOST_WARNINGS || warnings.has(key)) return
  warnings.set(key, { line: at.line, column: at.column, message: explain(), ...(origin && { origin }) })
}

export function withWarnings<Result>(render: () => Result): [result: Result, warnings: Remark[]] {
  warnings.clear()
  current = {}
  return [render(), [...warnings.values()]]
}
