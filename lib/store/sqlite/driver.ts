import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs'
import { dirname } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { SQLiteAsyncDialect } from 'drizzle-orm/sqlite-core'
import { messageOf } from '../../common/errors.js'
import { type StoreErrorCode, storeError } from '../errors.js'
import { createPool } from '../pool.js'
import type { Connection, Driver, Execute, Migration } from '../types.js'
import type { Engine, Lane } from './engine.js'
import { loadEngine } from './load.js'

const BUSY_MS = 10_000
const WRITER = 'pragma journal_mode = wal; pragma synchronous = full; pragma foreign_keys = on'
const READ_ONLY = 'pragma query_only = on'
const READ = /^\s*select\b/i

const CODES: [RegExp, StoreErrorCode][] = [
  [/^SQLITE_FULL/, 'store-full'],
  [/^SQLITE_CONSTRAINT: UNIQUE/, 'already-exists'],
  [/^SQLITE_CONSTRAINT: FOREIGN KEY/, 'not-found'],
  [/^SQLITE_(BUSY|LOCKED|IOERR|CANTOPEN|READONLY|MISUSE|PROTOCOL|CORRUPT|NOTADB)/, 'store-unavailable'],
]

interface Handle extends Connection, Pick<Migration, 'run'> {
  close(): Promise<void>
}

/**
 * Runs a call, and repeats it while another process holds the lock. SQLite's own busy handler is not used, because it
 * would hold a thread, and a switch to WAL does not call it.
 */
async function attempt<Value>(run: () => Promise<Value>): Promise<Value> {
  const deadline = Date.now() + BUSY_MS
  for (;;) {
    try {
      return await run()
    } catch (error) {
      const message = messageOf(error)
      if (!message.startsWith('SQLITE_BUSY') || Date.now() > deadline) {
        const code = CODES.find(([pattern]) => pattern.test(message))?.[1]
        throw code ? storeError(code, error) : error
      }
    }
    await sleep(1 + Math.random() * 10)
  }
}

async function connect(engine: Engine, file: string, lane: Lane, pragmas: string): Promise<Handle> {
  const database = await attempt(() => engine.open(file, lane))
  const handle: Handle = {
    async execute(sql, params = []) {
      // Rows come as objects. Selecting from a subquery makes SQLite rename columns that share a name.
      const text = READ.test(sql) ? `select * from (${sql})` : sql
      return (await attempt(() => database.all(text, params))).map(Object.values)
    },
    run: (script) => attempt(() => database.exec(script)),
    close: () => attempt(database.close),
  }
  try {
    await handle.run(pragmas)
    return handle
  } catch (error) {
    await handle.close()
    throw error
  }
}

async function hasTables(execute: Execute): Promise<boolean> {
  return (await execute("select 1 from sqlite_schema where name = 'standin_migrations'")).length > 0
}

export async function openSqlite(file: string): Promise<Driver> {
  const engine = await loadEngine()
  mkdirSync(dirname(file), { recursive: true })
  // The file is created private, and SQLite gives its side files the same mode. An existing file is not opened here,
  // because closing the descriptor would drop this process's locks on it.
  if (!existsSync(file)) closeSync(openSync(file, 'a', 0o600))
  const writer = await connect(engine, file, 'writer', WRITER)
  // With two readers, a slow search holds up no page.
  const readers = [
    await connect(engine, file, 'first reader', READ_ONLY),
    await connect(engine, file, 'second reader', READ_ONLY),
  ]
  const [read, write] = [createPool(readers), createPool([writer])]
  let closed = false

  function transaction<Result>(work: (handle: Handle) => Promise<Result>, tenantId?: string): Promise<Result> {
    return write(async () => {
      await writer.execute('begin immediate')
      try {
        const result = await work(writer)
        await writer.execute('commit')
        return result
      } catch (error) {
        // After some errors, a full disk among them, SQLite has already rolled back.
        await writer.execute('rollback').catch(() => {})
        throw error
      }
    }, tenantId)
  }

  async function snapshot<Result>(work: (execute: Execute) => Promise<Result>): Promise<Result> {
    if (closed) throw storeError('store-unavailable', undefined)
    const handle = await connect(engine, file, 'snapshots', `${READ_ONLY}; begin`)
    return work(handle.execute).finally(handle.close)
  }

  return {
    kind: 'sqlite',
    dialect: new SQLiteAsyncDialect({ casing: 'snake_case' }),
    execute: (sql, params, tenantId) =>
      (READ.test(sql) ? read : write)((handle) => handle.execute(sql, params), tenantId),
    transaction: (_lock, work, tenantId) => transaction(work, tenantId),
    snapshot,
    migration: (work) =>
      transaction(async ({ execute, run }) => work({ execute, run, isEmpty: !(await hasTables(execute)) })),
    findTables: () => snapshot(hasTables),
    ping: async () => void (await snapshot(hasTables)),
    close() {
      closed = true
      // The writer closes last, because it then folds the write-ahead log into the file.
      return write(() => Promise.all(readers.map((reader) => reader.close())).then(writer.close))
    },
  }
}
