import type { ErrorCode } from '../../common/errors.js'
import { findByClue, type TenantClue } from '../../records/clue.js'
import type { Lookup } from '../../records/live.js'
import type { NewLine } from '../health/log-buffer.js'

interface Loss {
  clue: TenantClue
  point: string
  code: ErrorCode
  count: number
  firstAt: number
  lastAt: number
}

/** Clients choose hostnames, so the losses that wait to be reported are bounded. Further ones show only in the totals. */
const MOST_WAITING = 10_000

const REASONS: Partial<Record<ErrorCode, string>> = {
  'store-unavailable': 'the database could not be reached',
  'store-full': 'the database was full',
  overloaded: 'the database was too busy',
  'quota-exceeded': 'too many events were waiting (the limit queuedEvents)',
  'limit-exceeded': 'the data was too large (the limit eventBytes)',
}

function describe({ point, code, count, firstAt, lastAt }: Loss): string {
  const [first, last] = [firstAt, lastAt].map((at) => new Date(at).toUTCString())
  const what = count === 1 ? `An event "${point}" was` : `${count} events "${point}" were`
  const when = first === last ? `on ${first}` : `between ${first} and ${last}`
  return `${what} lost ${when}, because ${REASONS[code] ?? 'of an error on the server'}.`
}

/** Counts the host's events that could not be stored, and keeps them in memory until the tenants' logs can be told. */
export class LostEvents {
  /** Since the process started, by the code of the error. */
  readonly totals = new Map<ErrorCode, number>()
  readonly #waiting = new Map<string, Loss>()

  get hasNews(): boolean {
    return this.#waiting.size > 0
  }

  add(clue: TenantClue, point: string, code: ErrorCode, now = Date.now()): void {
    this.totals.set(code, (this.totals.get(code) ?? 0) + 1)
    const key = JSON.stringify([clue, point, code], (_, value) => (typeof value === 'bigint' ? String(value) : value))
    const loss = this.#waiting.get(key) ?? { clue, point, code, count: 0, firstAt: now, lastAt: now }
    loss.count++
    loss.lastAt = now
    if (this.#waiting.size < MOST_WAITING) this.#waiting.set(key, loss)
  }

  /** Gives a line for the log of each plugin that listens to a lost event, and forgets the losses. */
  takeLines(lookup: Lookup, now: number): NewLine[] {
    const losses = [...this.#waiting.values()]
    this.#waiting.clear()
    return losses.flatMap((loss) => {
      const tenant = findByClue(lookup, loss.clue)
      const activation = tenant?.points.get(loss.point)
      if (!tenant || !activation) return []
      const listeners = [...(activation.rollout?.plugins ?? []), ...activation.plugins]
      const line = { level: 'error', code: 'event-lost', message: describe(loss), at: now } as const
      return [...new Map(listeners.map((listener) => [listener.name, listener])).values()].map(
        ({ versionId, name, version, side }) => ({
          ...line,
          tenantId: tenant.id,
          point: loss.point,
          plugin: name,
          versionId,
          version,
          side,
        }),
      )
    })
  }
}
