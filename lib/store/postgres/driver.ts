import pg from 'pg'
import { createLimit } from '../pool.js'
import { createQueues } from '../queues.js'
import type { Driver, Execute, PostgresLocation } from '../types.js'
import { createConnections } from './connections.js'
import { PostgresDialect } from './dialect.js'
import { ignore, isMistake, translate } from './errors.js'
import { takeLock } from './lock.js'
import { migrateInOwnSchema } from './migration.js'
import { locateStore, type Settled } from './own-schema.js'
import { searchPath, send, setLocally } from './scope.js'
import { readUrl } from './url.js'
import { CHANNEL, createWatch } from './watch.js'

const POOL_SIZE = 10
const STATEMENT_MS = 30_000

/** How much longer than the server's own limit to wait, before the connection counts as lost. */
const GRACE_MS = 5000

const BEGIN_WRITE = 'begin isolation level read committed'

/** Lifts the limits that the role or the database may have. Not every version of PostgreSQL has all of them. */
const NO_LIMITS = `select set_config(name, '0', true) from pg_settings
  where name in ('statement_timeout', 'lock_timeout', 'transaction_timeout')`

type Send = (text: string, values?: unknown[], scope?: string) => Promise<unknown[][]>

interface Use {
  tenantId?: string
  /** Turns off the client's time limit, for a migration, which may take as long as it needs. */
  untimed?: boolean
}

export function openPostgres({ url, poolSize = POOL_SIZE, timeoutMs = STATEMENT_MS }: PostgresLocation): Driver {
  const ways = readUrl(url)
  const connections = createConnections(ways, poolSize)
  const withSlot = createLimit(poolSize)
  const watch = createWatch(ways)
  const queues = createQueues()
  let scope = ''

  function useSchema(schema: string): void {
    scope = setLocally({ ...searchPath(schema), statement_timeout: timeoutMs })
  }

  function withClient<Result>(work: (send: Send) => Promise<Result>, { tenantId, untimed }: Use = {}): Promise<Result> {
    const giveUpMs = untimed || !timeoutMs ? 0 : timeoutMs + GRACE_MS
    return withSlot(async () => {
      const client = await connections.connect()
      let lost: unknown
      return work(async (text, values, scope) => {
        if (lost) throw translate(lost)
        return send(client, { text, values, scope, giveUpMs }).catch((error) => {
          if (!(error instanceof pg.DatabaseError) || error.severity === 'FATAL') lost = error
          throw translate(error)
        })
      }).finally(() => client.release(lost !== undefined))
    }, tenantId)
  }

  function inTransaction<Result>(
    begin: string[],
    work: (execute: Execute) => Promise<Result>,
    use?: Use,
  ): Promise<Result> {
    return withClient(async (execute) => {
      try {
        await execute(begin.join('; '))
        const result = await work(execute)
        await execute('commit')
        return result
      } catch (error) {
        await execute('rollback').catch(ignore)
        throw error
      }
    }, use)
  }

  // This frees the locks of a server that vanished in the middle of a transaction.
  const idleLimit = setLocally({ idle_in_transaction_session_timeout: timeoutMs ? 2 * STATEMENT_MS : 0 })

  return {
    kind: 'postgres',
    dialect: new PostgresDialect({ casing: 'snake_case' }),
    execute: (sql, params, tenantId) => withClient((send) => send(sql, params, scope), { tenantId }),
    // Waiting in the queue first keeps one busy lock from taking every connection of the pool.
    transaction: (lock, work, tenantId) =>
      queues(lock, () =>
        inTransaction(
          [BEGIN_WRITE, scope, idleLimit],
          async (execute) => {
            await takeLock(execute, lock)
            return work({ execute, notify: async () => void (await execute(`notify ${CHANNEL}`)) })
          },
          { tenantId },
        ),
      ),
    snapshot: (work) => inTransaction(['begin isolation level repeatable read, read only', scope], work),
    async findTables() {
      const { found, own } = await withClient(locateStore)
      useSchema(found ?? own)
      return found !== undefined
    },
    async migration(work, { log, grantTo = [] }) {
      const migrate = (execute: Execute): Promise<Settled> => migrateInOwnSchema(execute, work, grantTo)
      const { schema, notes } = await inTransaction([BEGIN_WRITE, NO_LIMITS, idleLimit], migrate, { untimed: true })
      useSchema(schema)
      for (const note of notes) log.warn({ schema }, note)
    },
    isMistake,
    // A store that has just reported itself up must not refuse the next query.
    ping: () => watch.ping().then(connections.forgetOutage),
    listen: watch.listen,
    async close() {
      await Promise.all([connections.close(), watch.close()])
    },
  }
}
