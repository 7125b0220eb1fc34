import { type Diagnostic, type ErrorCode, StandinError } from '../common/errors.js'

export type Place = Omit<Diagnostic, 'message'>

export const START: Place = { line: 1, column: 1 }

const MOST_DIAGNOSTICS = 100
const LONGEST_QUOTE = 100

/** A tenant's value, short enough for a message. */
export function quote(value: unknown): string {
  // A value may be huge or very deep, and only its beginning is shown.
  let parts = 0
  const text = JSON.stringify(value, (_key, part) => (parts++ < LONGEST_QUOTE ? part : undefined)) ?? 'undefined'
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text
}

/** Gives the place of any offset in `text`. */
export function locator(text: string): (offset: number) => Place {
  const starts = [0]
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1)
  return (offset) => {
    let [low, high] = [0, starts.length - 1]
    while (low < high) {
      const middle = Math.ceil((low + high) / 2)
      if ((starts[middle] ?? 0) <= offset) low = middle
      else high = middle - 1
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 }
  }
}

/** Sorts diagnostics by their place, removes repeats, and keeps the first hundred. */
export function tidy(diagnostics: Diagnostic[]): Diagnostic[] {
  const distinct = new Map(diagnostics.map((each) => [`${each.line}:${each.column} ${each.message}`, each]))
  return [...distinct.values()].sort((a, b) => a.line - b.line || a.column - b.column).slice(0, MOST_DIAGNOSTICS)
}

/** Each message continues its place, as in `login.tsx:7:5 extends "Logn", which is not a point of this site.` */
export function refusal(code: ErrorCode, filename: string, found: Diagnostic[], limit?: string): StandinError {
  const diagnostics = tidy(found)
  const lines = diagnostics.map(({ line, column, message }) => `${filename}:${line}:${column} ${message}`)
  return new StandinError(code, lines.join('\n'), { diagnostics, limit })
}
