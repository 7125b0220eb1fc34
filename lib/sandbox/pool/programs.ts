import { serialize } from 'node:v8'
import { LRUCache } from 'lru-cache'
import { isStandinError, messageOf, StandinError } from '../../common/errors.js'
import type { ProgramText } from '../messages.js'
import type { GuestJob, LoadedProgram } from '../types.js'

/** What an entry costs beside its own bytes: its key, its place in maps, and its objects' headers. */
export const ENTRY_BYTES = 512

async function read({ program }: GuestJob, maxWaitMs: number): Promise<LoadedProgram> {
  let timer: NodeJS.Timeout | undefined
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new StandinError('overloaded', 'The plugin was not loaded in time.')), maxWaitMs)
  })
  try {
    return await Promise.race([program.load(), late])
  } catch (cause) {
    if (isStandinError(cause)) throw cause
    throw new StandinError('internal', `The plugin could not be loaded: ${messageOf(cause)}`, { cause })
  } finally {
    clearTimeout(timer)
  }
}

/**
 * The programs in recent use, serialised, which keeps them off V8's heap. From here a second or a replaced worker
 * gets a program without the store, which may be down.
 */
export class Programs {
  readonly #kept: LRUCache<string, Uint8Array>
  readonly #loading = new Map<string, Promise<Uint8Array>>()

  constructor(maxSize: number) {
    this.#kept = new LRUCache({ maxSize, sizeCalculation: (text) => text.length + ENTRY_BYTES })
  }

  get bytes(): number {
    return this.#kept.calculatedSize
  }

  get(key: string): Uint8Array | undefined {
    return this.#kept.get(key)
  }

  /** Calls that need the same program at the same time share one load. */
  load(key: string, job: GuestJob, maxWaitMs: number): Promise<Uint8Array> {
    const loading = this.#loading.get(key) ?? this.#read(key, job, maxWaitMs).finally(() => this.#loading.delete(key))
    this.#loading.set(key, loading)
    return loading
  }

  async #read(key: string, job: GuestJob, maxWaitMs: number): Promise<Uint8Array> {
    const { code, map, templates, bytecode } = await read(job, maxWaitMs)
    // The bytes are copied, because the serialiser's buffer can be up to twice as large as its content.
    const text = new Uint8Array(
      serialize({ code, map, templates: JSON.stringify(templates), bytecode } satisfies ProgramText),
    )
    this.#kept.set(key, text)
    return text
  }
}
