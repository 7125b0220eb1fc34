import { isStandinError, StandinError } from '../../common/errors.js'
import type { Answer } from '../../protocol/turn.js'
import type { HostRequest } from '../messages.js'
import type { GuestCall } from '../types.js'

/** The longest delay that `setTimeout` takes. */
const LONGEST_TIMER_MS = 2 ** 31 - 1

/** The host calls of one call. */
export class HostCalls {
  readonly #call: GuestCall
  readonly #refusals = new Map<number, StandinError>()
  /** The answers that the guest has not taken yet. Each is serialised as it arrives, so later changes do not show. */
  #answers: string[] = []
  #unanswered = 0
  #wake: (() => void) | undefined

  constructor(call: GuestCall) {
    this.#call = call
  }

  /** Whether the guest has anything of the host's to wait for. */
  get pending(): boolean {
    return this.#unanswered + this.#answers.length > 0
  }

  get hasRefused(): boolean {
    return this.#refusals.size > 0
  }

  refusal(id: number): StandinError | undefined {
    return this.#refusals.get(id)
  }

  async make({ id, name, json }: HostRequest): Promise<void> {
    this.#unanswered++
    try {
      const value = await this.#call.hostCall(name, JSON.parse(json))
      this.#answers.push(JSON.stringify({ id, value } satisfies Answer))
    } catch (cause) {
      // The text of any other error is the host's own, and is kept from the plugin.
      const error = isStandinError(cause)
        ? cause
        : new StandinError('host-call-failed', 'A host call failed.', { cause })
      this.#refusals.set(id, error)
      this.#answers.push(JSON.stringify({ id, error: { code: error.code, message: error.message } } satisfies Answer))
    }
    this.#unanswered--
    this.#wake?.()
  }

  /** Waits up to `maxMs` for an answer, and gives all that there are by then, as a JSON array. */
  async takeAnswers(maxMs: number): Promise<string> {
    if (!this.#answers.length) {
      let timer: NodeJS.Timeout | undefined
      await new Promise<void>((resolve) => {
        this.#wake = resolve
        timer = setTimeout(resolve, Math.min(Math.ceil(Math.max(0, maxMs)), LONGEST_TIMER_MS))
      })
      clearTimeout(timer)
    }
    return `[${this.#answers.splice(0).join()}]`
  }
}
