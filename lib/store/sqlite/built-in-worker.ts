/** The thread of one lane, and the only file that uses `node:sqlite`. */
import { parentPort } from 'node:worker_threads'
import type { Answer, Request } from './built-in.js'

/** The part of the module that is used here. The types of Node 20 lack it. */
interface DatabaseSync {
  prepare(sql: string): { all(...params: unknown[]): Answer['rows'] }
  exec(script: string): void
  close(): void
}

const sqlite = process.getBuiltinModule('node:sqlite') as { DatabaseSync: new (file: string) => DatabaseSync }
const connections = new Map<number, DatabaseSync>()

/** SQLite's primary result codes, of those that the driver tells apart. */
const FAULTS: Record<number, string> = {
  5: 'BUSY',
  6: 'LOCKED',
  8: 'READONLY',
  10: 'IOERR',
  11: 'CORRUPT',
  13: 'FULL',
  14: 'CANTOPEN',
  15: 'PROTOCOL',
  19: 'CONSTRAINT',
  21: 'MISUSE',
  26: 'NOTADB',
}

/** `node:sqlite` refuses a boolean, and binds every number as a real, which a text column would store as "1.0". */
function bindable(value: unknown): unknown {
  return typeof value === 'boolean' || Number.isSafeInteger(value) ? BigInt(value as number) : (value ?? null)
}

function answer(request: Request): Answer {
  if (request.method === 'open') connections.set(request.connection, new sqlite.DatabaseSync(request.file))
  const database = connections.get(request.connection)
  if (!database) return { error: 'SQLITE_MISUSE: the database is closed' }
  if (request.method === 'all') return { rows: database.prepare(request.sql).all(...request.params.map(bindable)) }
  if (request.method === 'exec') database.exec(request.script)
  if (request.method === 'close') {
    connections.delete(request.connection)
    database.close()
  }
  return {}
}

parentPort?.on('message', (request: Request) => {
  try {
    parentPort?.postMessage(answer(request))
  } catch (error) {
    const { errcode = 0, message } = error as Error & { errcode?: number }
    parentPort?.postMessage({ error: `SQLITE_${FAULTS[errcode & 0xff] ?? 'ERROR'}: ${message}` })
  }
})
