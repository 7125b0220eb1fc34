/** The only file that uses the `sqlite3` package. */
import { createRequire } from 'node:module'
import type { Database } from 'sqlite3'
import { createLimit } from '../pool.js'
import type { Engine } from './engine.js'

// When an imported CommonJS module throws, Node 20 also raises an unhandled rejection, which ends the process.
const sqlite3 = createRequire(import.meta.url)('sqlite3') as typeof import('sqlite3')

/**
 * Each running statement holds one of libuv's threads. This limit leaves one free for the host's files and DNS lookups.
 */
const withThread = createLimit(Math.max((Number(process.env.UV_THREADPOOL_SIZE) || 4) - 1, 1))

function call<Value>(start: (done: (error: Error | null, value?: Value) => void) => void): Promise<Value> {
  return withThread(
    () => new Promise((resolve, reject) => start((error, value) => (error ? reject(error) : resolve(value as Value)))),
  )
}

export const addon: Engine = {
  name: 'sqlite3',
  async open(file) {
    const database = await call<Database>((done) => {
      const opened: Database = new sqlite3.Database(file, (error) => done(error, opened))
    })
    database.configure('busyTimeout', 0)
    return {
      all: (sql, params) => call((done) => database.all(sql, params, done)),
      exec: (script) => call((done) => database.exec(script, done)),
      close: () => call((done) => database.close(done)),
    }
  },
}
