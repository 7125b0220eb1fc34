import { setTimeout as sleep } from 'node:timers/promises'
import type pg from 'pg'
import { createConnections, RETRY_MS } from './connections.js'
import { hasState, ignore, translate } from './errors.js'
import { send } from './scope.js'

export const CHANNEL = 'standin_changes'
const ANSWER_MS = 5000

export interface Watch {
  listen(wake: () => void): void
  ping(): Promise<void>
  close(): Promise<void>
}

/**
 * Whether the client talks to PostgreSQL itself. A pooler reports a made-up process id, which differs from the real
 * one.
 */
async function isDirect(client: pg.PoolClient): Promise<boolean> {
  const [[pid] = []] = await send(client, { text: 'select pg_backend_pid()', giveUpMs: ANSWER_MS })
  return pid === (client as unknown as { processID: number }).processID
}

/** Keeps one connection outside the pool, which listens for changes and answers pings however busy the pool is. */
export function createWatch(ways: pg.ClientConfig[]): Watch {
  const connections = createConnections(ways, 1)
  let current: Promise<pg.PoolClient> | undefined
  let held: pg.PoolClient | undefined
  let pinging: Promise<void> | undefined
  let wake: () => void = ignore
  let closed = false

  function drop(client: pg.PoolClient): void {
    if (client !== held) return
    held = current = undefined
    client.release(true)
  }

  async function open(): Promise<pg.PoolClient> {
    const client = await connections.connect().catch((error) => {
      current = undefined
      throw error
    })
    held = client.on('notification', () => wake()).on('end', () => drop(client))
    try {
      if (closed) throw new Error('The store is closed.')
      // Through a pooler, LISTEN would stay on a server connection that others use. The feed's poll does without it.
      if (await isDirect(client)) await send(client, { text: `listen ${CHANNEL}`, giveUpMs: ANSWER_MS })
      return client
    } catch (error) {
      drop(client)
      throw translate(error)
    }
  }

  function connection(): Promise<pg.PoolClient> {
    current ??= open()
    return current
  }

  async function ping(): Promise<void> {
    const client = await connection().catch((error) => {
      // A server that has no connection to spare has answered all the same.
      if (!hasState(error.cause, '53300')) throw error
    })
    if (!client) return
    await send(client, { text: 'select 1', giveUpMs: ANSWER_MS }).catch((error) => {
      drop(client)
      throw translate(error)
    })
  }

  async function stayConnected(): Promise<void> {
    while (!closed) {
      await connection().catch(ignore)
      await sleep(RETRY_MS, undefined, { ref: false })
    }
  }

  return {
    listen(callback) {
      wake = callback
      void stayConnected()
    },
    ping: () => (pinging ??= ping().finally(() => (pinging = undefined))),
    close() {
      closed = true
      if (held) drop(held)
      return connections.close()
    },
  }
}
