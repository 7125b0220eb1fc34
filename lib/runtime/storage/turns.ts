import { type Limits, limitError } from '../../common/limits.js'

/** How many times `wallMs` an action may wait before it is shed. */
const WAIT_FACTOR = 5

/** Lines up the actions of one plugin in this process, so that they do not conflict with each other. */
export class Turns {
  /** A key is present while someone has the turn, and holds those who wait. */
  readonly #lines = new Map<string, Set<() => void>>()

  /** Resolves, when the turn has come, with the function that passes it on. Rejects with `overloaded`. */
  async take(key: string, limits: Limits): Promise<() => void> {
    const line = this.#lines.get(key)
    if (line) await waitIn(line, limits)
    else this.#lines.set(key, new Set())
    return () => {
      const [next] = this.#lines.get(key) ?? []
      if (next) next()
      else this.#lines.delete(key)
    }
  }
}

function waitIn(line: Set<() => void>, { queuedCalls, wallMs }: Limits): Promise<void> {
  if (line.size >= queuedCalls) {
    throw limitError('queuedCalls', queuedCalls, 'Too many actions of this plugin are waiting', { code: 'overloaded' })
  }
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      line.delete(begin)
      const what = `The action waited ${WAIT_FACTOR} times its wall time for earlier actions of this plugin`
      reject(limitError('wallMs', wallMs, what, { code: 'overloaded' }))
    }, WAIT_FACTOR * wallMs)
    function begin(): void {
      clearTimeout(timer)
      line.delete(begin)
      resolve()
    }
    line.add(begin)
  })
}
