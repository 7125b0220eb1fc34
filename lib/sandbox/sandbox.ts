import { availableParallelism } from 'node:os'
import { StandinError } from '../common/errors.js'
import { errorOf, runCall } from './pool/call.js'
import { Pool } from './pool/pool.js'
import { WaitingRoom } from './pool/waiting-room.js'
import type { Sandbox } from './types.js'

export interface SandboxOptions {
  /** With fewer than two, a tenant whose plugin loops delays the others. */
  workers?: number
  /** For loaded plugins, across all workers. */
  imageCacheBytes?: number
}

/** Next's one thread cannot keep more than a few workers busy. */
const defaultWorkers = (): number => Math.min(Math.max(availableParallelism(), 2), 4)

export function createSandbox({
  workers = defaultWorkers(),
  imageCacheBytes = 42 * 1024 * 1024,
}: SandboxOptions = {}): Sandbox {
  if (!Number.isInteger(workers) || workers < 1) {
    throw new StandinError('config-invalid', `The sandbox needs a whole number of workers, 1 or more, not ${workers}.`)
  }
  const pool = new Pool(workers, imageCacheBytes)
  const room = new WaitingRoom()
  return {
    async describe(job) {
      const { end } = await pool.run(job, { type: 'describe' })
      if (end.type === 'failed') throw errorOf(end.failure)
      const { json, bytecode } = end as Extract<typeof end, { type: 'described' }>
      return { definition: json === undefined ? undefined : JSON.parse(json), bytecode }
    },
    call: (call) => runCall(pool, room, call),
    stats: () => pool.stats(),
    close: () => pool.close(),
  }
}
