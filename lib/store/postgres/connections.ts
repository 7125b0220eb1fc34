import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { messageOf } from '../../common/errors.js'
import { storeError } from '../errors.js'
import { hasState, ignore } from './errors.js'

export const RETRY_MS = 500
const TOO_MANY_CONNECTIONS = '53300'

/** pg gives 64-bit numbers and sums as strings. Ours are times, counts and sizes, all far below 2^53. */
const types = new pg.TypeOverrides()
types.setTypeParser(pg.types.builtins.INT8, Number)
types.setTypeParser(pg.types.builtins.NUMERIC, Number)

export interface Connections {
  /** Callers take no more than `size` at once, so this never waits for one to be released. */
  connect(): Promise<pg.PoolClient>
  /** After a failure to connect, `connect` rejects at once for `RETRY_MS`. This ends that period early. */
  forgetOutage(): void
  close(): Promise<void>
}

/** Whether the server was never reached, or is full or starting, in which case TLS or its absence changes nothing. */
function isUnreachable(error: unknown): boolean {
  if (error instanceof pg.DatabaseError) return /^5[37]/.test(error.code ?? '')
  const { syscall = '' } = error as NodeJS.ErrnoException
  return error instanceof AggregateError || /connect|getaddrinfo/.test(syscall) || /timeout/.test(messageOf(error))
}

/**
 * Picks the failure to report. When both TLS and plain text were tried, one of the two errors often says only that the
 * server wants the other way.
 */
function mostTelling(failures: unknown[]): unknown {
  return (
    failures.find((error) => !/does not support SSL|pg_hba\.conf|SSL required/.test(messageOf(error))) ??
    failures.at(-1)
  )
}

/** Keeps idle connections for reuse, and makes each new one in the first of the `ways` that the server accepts. */
export function createConnections(ways: pg.ClientConfig[], size: number): Connections {
  const pools = ways.map((way) =>
    new pg.Pool({ ...way, types, max: size, allowExitOnIdle: true })
      .on('error', ignore)
      .on('connect', (client) => client.on('error', ignore)),
  )
  let connected = 0
  for (const pool of pools) pool.on('connect', () => connected++).on('remove', () => connected--)
  let outage: { until: number; cause: unknown } | undefined

  async function open(): Promise<pg.PoolClient> {
    const failures: unknown[] = []
    for (const pool of pools) {
      const ready = pools.find(({ idleCount, waitingCount }) => idleCount > waitingCount)
      try {
        return await (ready ?? pool).connect()
      } catch (error) {
        if (isUnreachable(error)) throw error
        failures.push(error)
      }
    }
    throw mostTelling(failures)
  }

  return {
    async connect() {
      for (;;) {
        // After a failure to connect, callers are refused at once for a moment, so that they do not pile up.
        if (outage && Date.now() < outage.until) throw storeError('store-unavailable', outage.cause)
        try {
          return await open()
        } catch (cause) {
          // A server that allows fewer connections than the pool's size is busy, not down: one of ours will be free.
          if (hasState(cause, TOO_MANY_CONNECTIONS) && connected > 0) await sleep(RETRY_MS * Math.random())
          else outage = { until: Date.now() + RETRY_MS, cause }
        }
      }
    },
    forgetOutage() {
      outage = undefined
    },
    close: async () => void (await Promise.all(pools.map((pool) => pool.end()))),
  }
}
