import { subscribe } from 'node:diagnostics_channel'
import type { Server as HttpServer, ServerResponse } from 'node:http'
import { constants } from 'node:os'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Server } from './types.js'

const CLOSE_MS = 10_000

/** `http.Server.close` waits for kept-alive connections, which a busy client would never give up. */
function endKeepAlive(): void {
  subscribe('http.server.request.start', (message) => {
    ;(message as { response: ServerResponse }).response.shouldKeepAlive = false
  })
  subscribe('http.server.response.finish', (message) => {
    setImmediate(() => (message as { server: HttpServer }).server.closeIdleConnections())
  })
}

/**
 * On SIGTERM and SIGINT, Next drains its requests and then calls `process.exit`, with no hook in between. So from the
 * signal on, that call first closes the server. Where nobody else handles the signal, it is closed at once.
 */
export function closeOnSignals(server: Pick<Server, 'drain' | 'close' | 'log'>): void {
  const exit = process.exit.bind(process)
  let stopping = false

  async function closeAndExit(code?: number | string | null): Promise<void> {
    const closed = server.close().catch((err) => server.log.error({ err }, 'The server did not close cleanly'))
    const late = sleep(CLOSE_MS).then(() => server.log.error({ ms: CLOSE_MS }, 'The server took too long to close'))
    await Promise.race([closed, late])
    exit(code)
  }

  for (const signal of ['SIGTERM', 'SIGINT'] as const) {
    process.prependListener(signal, () => {
      if (stopping) return
      stopping = true
      server.drain()
      endKeepAlive()
      process.exit = closeAndExit as typeof process.exit
      if (process.listenerCount(signal) === 1) void closeAndExit(128 + constants.signals[signal])
    })
  }
}
