import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { sha256 } from '../common/hash.js'
import { type StoreErrorCode, storeError } from './errors.js'
import { PostgresDialect, withPostgresTypes } from './postgres-dialect.js'
import { createQueues } from './queues.js'
import type { Driver, Execute } from './types.js'

const CHANNEL = 'standin_changes'
const CONNECT_MS = 3000
const QUERY_MS = 30_000
const RETRY_MS = 500

/** The timeout frees the locks of a server that vanished in the middle of a transaction. */
const BEGIN_WRITE = "begin isolation level read committed; set local idle_in_transaction_session_timeout = '60s'"

/** By SQLSTATE. */
const CODES: [RegExp, StoreErrorCode][] = [
  [/^53100/, 'store-full'],
  [/^23505/, 'already-exists'],
  [/^23503/, 'not-found'],
  [/^(08|25006|25P03|40|53|57|58)/, 'store-unavailable'],
]

function translate(error: unknown): unknown {
  // Whatever does not come from the server is a fault of the connection.
  if (!(error instanceof pg.DatabaseError)) return storeError('store-unavailable', error)
  const code = CODES.find(([pattern]) => pattern.test(error.code ?? ''))?.[1]
  return code ? storeError(code, error) : error
}

/** pg gives 64-bit numbers and sums as strings. Ours are times, counts and sizes, all far below 2^53. */
const types = new pg.TypeOverrides()
types.setTypeParser(pg.types.builtins.INT8, Number)
types.setTypeParser(pg.types.builtins.NUMERIC, Number)

/** A lost connection also fails the query that uses it, and is reported there. */
function ignore(): void {}

export function openPostgres(url: string): Driver {
  const options = {
    connectionString: url,
    connectionTimeoutMillis: CONNECT_MS,
    query_timeout: QUERY_MS,
    keepAlive: true,
  }
  const pool = new pg.Pool({ ...options, types, allowExitOnIdle: true })
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore))
  const queues = createQueues()
  let outage: { until: number; cause: unknown } | undefined
  let listener: pg.Client | undefined

  /** After a failure to connect, callers are refused at once for a moment, so that they do not pile up. */
  async function connect(): Promise<pg.PoolClient> {
    if (outage && Date.now() < outage.until) throw storeError('store-unavailable', outage.cause)
    return pool.connect().catch((cause) => {
      outage = { until: Date.now() + RETRY_MS, cause }
      throw storeError('store-unavailable', cause)
    })
  }

  async function withClient<Result>(work: (execute: Execute) => Promise<Result>): Promise<Result> {
    const client = await connect()
    let lost: unknown
    const execute: Execute = async (text, values) => {
      if (lost) throw translate(lost)
      try {
        return (await client.query({ text, values, rowMode: 'array' })).rows
      } catch (error) {
        if (!(error instanceof pg.DatabaseError) || error.severity === 'FATAL') lost = error
        throw translate(error)
      }
    }
    return work(execute).finally(() => client.release(lost !== undefined))
  }

  function inTransaction<Result>(begin: string, work: (execute: Execute) => Promise<Result>): Promise<Result> {
    return withClient(async (execute) => {
      try {
        await execute(begin)
        const result = await work(execute)
        await execute('commit')
        return result
      } catch (error) {
        await execute('rollback').catch(ignore)
        throw error
      }
    })
  }

  async function listen(wake: () => void): Promise<void> {
    while (!pool.ending) {
      const client = new pg.Client(options).on('error', ignore).on('notification', wake)
      const ended = new Promise((resolve) => client.once('end', resolve))
      listener = client
      await client
        .connect()
        .then(() => client.query(`listen ${CHANNEL}`))
        .catch(() => client.end())
      await ended
      await sleep(RETRY_MS, undefined, { ref: false })
    }
  }

  return {
    kind: 'postgres',
    dialect: new PostgresDialect({ casing: 'snake_case' }),
    execute: (sql, params) => withClient((execute) => execute(sql, params)),
    // Waiting in the queue first keeps one busy lock from taking every connection of the pool.
    transaction: (lock, work) =>
      queues(lock, () =>
        inTransaction(BEGIN_WRITE, async (execute) => {
          await execute('select pg_advisory_xact_lock($1)', [lockNumber(lock)])
          return work({
            execute,
            migrate: async (script) => void (await execute(withPostgresTypes(script))),
            notify: async () => void (await execute(`notify ${CHANNEL}`)),
          })
        }),
      ),
    snapshot: (work) => inTransaction('begin isolation level repeatable read, read only', work),
    listen: (wake) => void listen(wake),
    async close() {
      await Promise.all([pool.end(), listener?.end()])
    },
  }
}

function lockNumber(lock: string): bigint {
  return BigInt(`0x${sha256(`standin:${lock}`).slice(0, 15)}`)
}
