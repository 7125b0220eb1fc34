import { subscribe } from 'node:diagnostics_channel'
import type { Server as HttpServer, IncomingMessage, ServerResponse } from 'node:http'
import { constants } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Server } from './types.js'

const POSTS_MS = 5000
const CLOSE_MS = 10_000

interface Exchange {
  request: IncomingMessage
  response: ServerResponse
  server: HttpServer
}

function onRequest(event: 'request.start' | 'response.finish', listener: (exchange: Exchange) => void): void {
  subscribe(`http.server.${event}`, (message) => listener(message as Exchange))
}

/** Gives a function that waits, for a bounded time, until no POST is in flight. */
function watchPosts(): () => Promise<void> {
  let open = 0
  onRequest('request.start', ({ request, response }) => {
    if (request.method !== 'POST') return
    open++
    response.once('close', () => open--)
  })
  return async () => {
    const deadline = Date.now() + POSTS_MS
    while (open > 0 && Date.now() < deadline) await sleep(10)
  }
}

/** `http.Server.close` waits for kept-alive connections, which a busy client would never give up. */
function endKeepAlive(): void {
  onRequest('request.start', ({ response }) => {
    response.shouldKeepAlive = false
  })
  onRequest('response.finish', ({ server }) => setImmediate(() => server.closeIdleConnections()))
}

/**
 * On SIGTERM and SIGINT, Next stops listening, drains its requests and calls `process.exit`, with no hook in between.
 * But a POST gets its page by a request to this very server, and logs and deliveries have yet to be written. So Next
 * hears of the signal only when the POSTs are done, and its call of `process.exit` first closes the server.
 */
export function closeOnSignals(server: Pick<Server, 'drain' | 'close' | 'log'>): void {
  const exit = process.exit.bind(process)
  const postsDone = watchPosts()
  let stopping = false

  async function closeAndExit(code?: number | string | null): Promise<void> {
    const late = sleep(CLOSE_MS).then(() => server.log.error({ ms: CLOSE_MS }, 'The server took too long to close'))
    await Promise.race([server.close(), late])
    exit(code)
  }

  for (const signal of ['SIGTERM', 'SIGINT'] as const) {
    const earlier = process.listeners(signal)
    process.removeAllListeners(signal)
    process.on(signal, async () => {
      if (stopping) return
      stopping = true
      const isAlone = earlier.length === 0 && process.listenerCount(signal) === 1
      server.drain()
      endKeepAlive()
      process.exit = closeAndExit as typeof process.exit
      await postsDone()
      for (const listener of earlier) listener(signal)
      if (isAlone) await closeAndExit(128 + constants.signals[signal])
    })
  }
}
