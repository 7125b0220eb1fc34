/** Node's own `node:sqlite`. It is synchronous, so each lane has a worker thread, and the host's event loop never waits. */
import { Worker } from 'node:worker_threads'
import { distPath } from '../../common/paths.js'
import type { Engine, Lane } from './engine.js'

export type Command =
  | { method: 'open'; file: string }
  | { method: 'all'; sql: string; params: unknown[] }
  | { method: 'exec'; script: string }
  | { method: 'close' }

export type Request = Command & { connection: number }

export interface Answer {
  rows?: Record<string, unknown>[]
  error?: string
}

type Send = (request: Request) => Promise<Answer>

const threads = new Map<Lane, Send>()
let lastConnection = 0

/** The thread lasts as long as the process, and keeps it alive only while it has work. It answers in order. */
function startThread(lane: Lane): Send {
  // The host's own flags are left out: a module that it preloads has no business here.
  const worker = new Worker(distPath('store/sqlite/built-in-worker.js'), { execArgv: ['--no-warnings'], env: {} })
  const waiting: ((answer: Answer) => void)[] = []
  let ended: Answer | undefined
  worker.on('message', (answer: Answer) => {
    waiting.shift()?.(answer)
    if (!waiting.length) worker.unref()
  })
  worker.on('error', ({ message }) => {
    ended = { error: `SQLITE_IOERR: the thread of the database ended: ${message}` }
    threads.delete(lane)
    for (const resolve of waiting.splice(0)) resolve(ended)
  })
  return async (request) => {
    if (ended) return ended
    worker.postMessage(request)
    worker.ref()
    return new Promise((resolve) => waiting.push(resolve))
  }
}

/** Bytes cross between threads as a plain Uint8Array. */
function restoreBuffers(row: Record<string, unknown>): Record<string, unknown> {
  for (const [name, value] of Object.entries(row)) {
    if (value instanceof Uint8Array) row[name] = Buffer.from(value.buffer, value.byteOffset, value.byteLength)
  }
  return row
}

export const builtIn: Engine = {
  name: 'node:sqlite',
  async open(file, lane) {
    const send = threads.get(lane) ?? startThread(lane)
    threads.set(lane, send)
    const connection = ++lastConnection

    async function run(command: Command): Promise<Record<string, unknown>[]> {
      const { rows = [], error } = await send({ ...command, connection })
      if (error) throw new Error(error)
      return rows.map(restoreBuffers)
    }

    await run({ method: 'open', file })
    return {
      all: (sql, params) => run({ method: 'all', sql, params }),
      exec: async (script) => void (await run({ method: 'exec', script })),
      close: async () => void (await run({ method: 'close' })),
    }
  },
}
