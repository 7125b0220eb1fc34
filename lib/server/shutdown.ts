import { subscribe } from 'node:diagnostics_channel'
import type { Server as HttpServer, ServerResponse } from 'node:http'
import { constants } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Server } from './types.js'

const CLOSE_MS = 10_000

interface Exchange {
  response: ServerResponse
  server: HttpServer
}

function onRequest(event: 'request.start' | 'response.finish', listener: (exchange: Exchange) => void): void {
  subscribe(`http.server.${event}`, (message) => listener(message as Exchange))
}

/** `http.Server.close` waits for kept-alive connections, which a busy client would never give up. */
function endKeepAlive(): void {
  onRequest('request.start', ({ response }) => {
    response.shouldKeepAlive = false
  })
  onRequest('response.finish', ({ server }) => setImmediate(() => server.closeIdleConnections()))
}

/**
 * Turns the server unready on SIGTERM or SIGINT, and leaves the exit to whoever else handles the signal. They should
 * await the function that this returns once their last request has ended. After a signal it closes the server, in
 * bounded time, and without one it does nothing. If nobody else handles the signal, the server closes and exits here.
 */
export function drainOnSignals(server: Pick<Server, 'drain' | 'close' | 'log'>): () => Promise<void> {
  let isStopping = false

  async function finish(): Promise<void> {
    if (!isStopping) return
    const late = await Promise.race([server.close(), sleep(CLOSE_MS, 'late', { ref: false })])
    if (late) server.log.error({ ms: CLOSE_MS }, 'The server took too long to close')
  }

  for (const signal of ['SIGTERM', 'SIGINT'] as const) {
    // This listener is gone before the others run. Some of them, such as signal-exit's, exit only when they are alone.
    process.prependOnceListener(signal, () => {
      if (!isStopping) {
        isStopping = true
        server.drain()
        endKeepAlive()
      }
      if (process.listenerCount(signal) === 0) void finish().then(() => process.exit(128 + constants.signals[signal]))
    })
  }
  return finish
}
