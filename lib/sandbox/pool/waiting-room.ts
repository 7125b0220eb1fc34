import { StandinError } from '../../common/errors.js'
import type { GuestJob } from '../types.js'

const MiB = 1024 * 1024
const ALL_TENANTS_BYTES = 128 * MiB
/** A tenant that holds no more than this is let in, however much the others hold. */
const ASSURED_BYTES = 1 * MiB
/** Twice the default memory limit, and room for a few hundred ordinary calls. */
const TENANT_BYTES = 64 * MiB

/** Bounds the memory of the calls that wait for the host, each of which is held as an image. */
export class WaitingRoom {
  readonly #held = new Map<string, number>()
  #total = 0

  /** Gives the function that frees the place. Throws `overloaded` when there is none. */
  enter({ tenantId, limits }: GuestJob, bytes: number): () => void {
    const held = (this.#held.get(tenantId) ?? 0) + bytes
    const crowded = this.#total > ALL_TENANTS_BYTES && held > ASSURED_BYTES
    if (crowded || held > Math.max(TENANT_BYTES, 2 * limits.memoryBytes)) {
      throw new StandinError('overloaded', 'The calls that are waiting for the host hold too much memory.')
    }
    this.#add(tenantId, bytes)
    return () => this.#add(tenantId, -bytes)
  }

  #add(tenantId: string, bytes: number): void {
    const held = (this.#held.get(tenantId) ?? 0) + bytes
    this.#total += bytes
    if (held) this.#held.set(tenantId, held)
    else this.#held.delete(tenantId)
  }
}
