import { HEADER_INPUT, type Inputs } from '../../protocol/inputs.js'
import { readInput, type Source, type Taken } from '../taken.js'

/** A guest chooses the names of headers. Past these bounds it counts as having taken all headers. */
const MOST_NAMES = 24
const LONGEST_NAME = 64

const INPUT_NAMES = ['data', 'user', 'ids', 'method', 'path', 'params', 'search', 'locale', 'headers', 'form', 'json']

/** Tells the worker of a source that it is about to use for the guest. */
export type UseSource = (source: Source) => void

/** Hands a guest its inputs. It notes each one that is taken, and each other source that the guest uses. */
export class Intake {
  readonly #inputs: Inputs
  readonly #taken: Taken
  readonly #onTaken: () => void

  /** `taken` holds what the earlier turns took. `onTaken` is called whenever that grows. */
  constructor(inputs: Inputs, taken: Taken, onTaken: () => void) {
    this.#inputs = inputs
    this.#taken = taken
    this.#onTaken = onTaken
  }

  take(name: string): string | undefined {
    const { inputs } = this.#taken
    const isHeader = name.startsWith(HEADER_INPUT)
    if (!isHeader && !INPUT_NAMES.includes(name)) return undefined
    if (!inputs.includes(name)) {
      const noted = isHeader && (name.length > LONGEST_NAME || inputs.length >= MOST_NAMES) ? 'headers' : name
      if (!inputs.includes(noted)) inputs.push(noted)
      this.#onTaken()
    }
    return readInput(this.#inputs, name)
  }

  /** Gives whether this is the call's first use of the source. */
  use(source: Source): boolean {
    const { sources } = this.#taken
    if (sources.includes(source)) return false
    sources.push(source)
    this.#onTaken()
    return true
  }
}
