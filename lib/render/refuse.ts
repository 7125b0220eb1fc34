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

/** Only a guest that has tampered with its own renderer gets this. */
export function malformed(): never {
  refuse('The output is not a tree of elements. Return JSX from the component.')
}

/** Gives an error its place in the uploaded file, unless it has a nearer one. */
export function placed(error: unknown, { line, column }: SourcePlace): unknown {
  if (isStandinError(error) && error.diagnostics.length === 0) {
    error.diagnostics.push({ line, column, message: error.message })
  }
  return error
}

/** The same for an element that is in no template, and has an origin in place of a place. */
export function traced(error: unknown, origin: string | undefined): unknown {
  if (origin && isStandinError(error) && error.diagnostics.length === 0) {
    const remark: Remark = { line: 0, column: 0, message: error.message, origin }
    error.diagnostics.push(remark)
  }
  return error
}
