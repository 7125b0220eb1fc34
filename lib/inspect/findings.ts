import type { Diagnostic, ErrorCode } from '../common/errors.js'
import { type Place, refusal, START } from '../compiler/diagnostics.js'
import type { Compiled } from '../compiler/types.js'

/** The path of a field in the definition, such as `['points', 'login']`. */
export type Path = (string | number)[]

/** What inspection finds, placed in the source as nearly as can be told. */
export class Findings {
  readonly warnings: Diagnostic[] = []
  readonly #faults: Diagnostic[] = []
  readonly #places: Compiled['places']
  #code: ErrorCode | undefined

  constructor(places: Compiled['places']) {
    this.#places = places
  }

  /** The field's own place, or else that of the nearest field around it. */
  placeOf(path: Path): Place {
    return this.#places.get(path.join('/').toLowerCase()) ?? (path.length ? this.placeOf(path.slice(0, -1)) : START)
  }

  /** The first fault gives the refusal its code. */
  fault(path: Path, message: string, code: ErrorCode = 'metadata-invalid'): void {
    this.#code ??= code
    this.#faults.push({ ...this.placeOf(path), message })
  }

  warn(path: Path, message: string): void {
    this.warnings.push({ ...this.placeOf(path), message })
  }

  throwFaults(filename: string): void {
    if (this.#code) throw refusal(this.#code, filename, this.#faults)
  }
}
