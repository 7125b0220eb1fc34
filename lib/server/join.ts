import { setTimeout as sleep } from 'node:timers/promises'
import { type ErrorCode, isStandinError } from '../common/errors.js'
import { openParts, type Parts, type PartsOptions } from './parts.js'

/** These errors can pass by themselves. Any other is a mistake that the operator or the host has to mend. */
const PASSING: ErrorCode[] = ['store-unavailable', 'store-full', 'overloaded']
const FIRST_PAUSE_MS = 250
const LONGEST_PAUSE_MS = 2000
const REMIND_EVERY_MS = 60_000

/** How long the host's first requests are held for PostgreSQL to open, and then for the tenants to be read. */
const HOLD_FOR_STORE_MS = 1000
const HOLD_FOR_TENANTS_MS = 10_000

interface Joining {
  /** Settles as `joined` does, or resolves earlier when the host's requests must not be held any longer. */
  wait: Promise<void>
  joined: Promise<void>
  /** Ends the attempts, and closes what they opened. */
  close(): Promise<void>
}

/** Tries to open the store and the parts on it until that succeeds, and then hands them to `onJoin`. */
export function joinStore(options: Omit<PartsOptions, 'onStoreOpen'>, onJoin: (parts: Parts) => void): Joining {
  const { settings, log } = options
  const closing = new AbortController()
  let parts: Awaited<ReturnType<typeof openParts>> | undefined
  let isStoreOpen = false
  let isLate = false
  let remindAt = 0
  let timer: NodeJS.Timeout | undefined
  let release: () => void
  const released = new Promise<void>((resolve) => {
    release = resolve
  })

  function goOnWithout(reason: string): void {
    isLate = true
    release()
    if (Date.now() < remindAt) return
    remindAt = Date.now() + REMIND_EVERY_MS
    log.error({ reason }, "Standin has not joined its database, and keeps trying. The host's pages run without plugins")
  }

  /** Lets the host's requests go on after `ms`. A SQLite file is always waited for, since no network can delay it. */
  function holdFor(ms: number): void {
    clearTimeout(timer)
    if (!settings.databaseUrl || isLate) return
    timer = setTimeout(() => {
      isLate = true
      release()
      log.info({ ms }, "The database is slow to open. The host's pages run without plugins until Standin has joined it")
    }, ms)
  }

  function onStoreOpen(): void {
    isStoreOpen = true
    holdFor(HOLD_FOR_TENANTS_MS)
  }

  async function keepTrying(): Promise<void> {
    const { signal } = closing
    for (let pauseMs = FIRST_PAUSE_MS; !signal.aborted; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
      try {
        parts = await openParts({ ...options, onStoreOpen })
        if (signal.aborted) return await parts.close()
        onJoin(parts)
        if (isLate) log.info({}, 'Standin has joined its database')
        return
      } catch (error) {
        if (!isStandinError(error) || !PASSING.includes(error.code)) throw error
        goOnWithout(error.message)
      } finally {
        isStoreOpen = false
        clearTimeout(timer)
      }
      await sleep(pauseMs, undefined, { signal }).catch(() => {})
    }
  }

  holdFor(HOLD_FOR_STORE_MS)
  const joined = keepTrying()
  return {
    wait: Promise.race([joined, released]),
    joined,
    async close() {
      closing.abort()
      // A connection that is never answered must not hold up the shutdown.
      if (isStoreOpen) await joined.catch(() => {})
      await parts?.close()
    },
  }
}
