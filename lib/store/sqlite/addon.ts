/** The only file that uses the `sqlite3` package. */
import sqlite3 from 'sqlite3'
import { createLimit } from '../pool.js'
import type { Engine } from './engine.js'

/** A statement holds one of libuv's threads while it runs. One is always left for the host's files and name lookups. */
const withThread = createLimit(Math.max((Number(process.env.UV_THREADPOOL_SIZE) || 4) - 1, 1))

function call<Value>(start: (done: (error: Error | null, value?: Value) => void) => void): Promise<Value> {
  return withThread(
    () => new Promise((resolve, reject) => start((error, value) => (error ? reject(error) : resolve(value as Value)))),
  )
}

export const addon: Engine = {
  name: 'sqlite3',
  async open(file) {
    const database = await call<sqlite3.Database>((done) => {
      const opened: sqlite3.Database = new sqlite3.Database(file, (error) => done(error, opened))
    })
    database.configure('busyTimeout', 0)
    return {
      all: (sql, params) => call((done) => database.all(sql, params, done)),
      exec: (script) => call((done) => database.exec(script, done)),
      close: () => call((done) => database.close(done)),
    }
  },
}
