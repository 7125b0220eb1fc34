import { isStandinError, StandinError } from '../common/errors.js'
import type { RefusalCode, SourcePlace } from '../protocol/tree.js'
import type { Remark } from './warnings.js'

const LONGEST_SHOWN = 60

/** A guest's text, short enough for a message. */
export function shown(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text
}

export function refuse(reason: string, code: RefusalCode = 'output-invalid'): never {
  throw new StandinError(code, reason)
}

/** Refuses a tree of the wrong shape. Only a guest that has tampered with its own renderer sends one. */
export function malformed(): never {
  refuse('The output is not a tree of elements. Return JSX from the component.')
}

/** Adds a place in the uploaded file to an error, unless a more deeply nested element has added one already. */
export function withPlace(error: unknown, { line, column }: SourcePlace): unknown {
  if (isStandinError(error) && error.diagnostics.length === 0) {
    error.diagnostics.push({ line, column, message: error.message })
  }
  return error
}

/**
 * Like `withPlace`, for an element outside any template. Such an element has only an origin (see
 * `protocol/origins.ts`).
 */
export function withOrigin(error: unknown, origin: string | undefined): unknown {
  if (origin && isStandinError(error) && error.diagnostics.length === 0) {
    const remark: Remark = { line: 0, column: 0, message: error.message, origin }
    error.diagnostics.push(remark)
  }
  return error
}
