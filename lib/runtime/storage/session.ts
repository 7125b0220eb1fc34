import { StandinError } from '../../common/errors.js'
import { sha256 } from '../../common/hash.js'
import type { Json } from '../../common/json.js'
import type { StorageCall } from '../../inspect/memory-storage.js'
import { createQueues } from '../../store/queues.js'
import type { Db } from '../../store/types.js'
import { listDocuments, readDocument } from './read.js'
import type { Space } from './space.js'

type Read = (db: Db) => Promise<Json>

/** A list may scan a whole collection. One at a time for each tenant leaves the database room for the others. */
const lists = createQueues()

const fingerprint = (answer: Json): string => sha256(JSON.stringify(answer))

/** One call's view of storage. Its writes stay in memory, where its own reads see them, until they are committed. */
export class StorageSession {
  readonly space: Space
  /** By collection and id: JSON text, or null for a deletion. */
  readonly writes = new Map<string, Map<string, string | null>>()
  readonly #db: Db
  readonly #ended: AbortSignal
  /** Only in a call that may write. */
  readonly #reads: { read: Read; answer: string }[] | undefined

  constructor(db: Db, space: Space, mayWrite: boolean, ended: AbortSignal) {
    this.space = space
    this.#db = db
    this.#ended = ended
    this.#reads = mayWrite ? [] : undefined
  }

  async answer({ name, args }: StorageCall): Promise<Json> {
    const written = this.writes.get(args.collection) ?? new Map<string, string | null>()
    if (name === 'storage.get') {
      if (written.has(args.id)) return JSON.parse(written.get(args.id) ?? 'null')
      return this.#read((db) => readDocument(db, this.space, args.collection, args.id))
    }
    if (name === 'storage.list') {
      const writtenSoFar = new Map(written)
      return lists(this.space.tenantId, () => this.#read((db) => listDocuments(db, this.space, args, writtenSoFar)))
    }
    if (!this.#reads) {
      throw new StandinError('host-call-failed', `${name} writes, which only an action or an event listener may do.`)
    }
    this.writes.set(args.collection, written.set(args.id, name === 'storage.put' ? JSON.stringify(args.value) : null))
    return null
  }

  /** Whether every read would give the same answer now. If so, it is as if the whole call ran at this moment. */
  async isCurrent(tx: Db): Promise<boolean> {
    for (const { read, answer } of this.#reads ?? []) {
      if (fingerprint(await read(tx)) !== answer) return false
    }
    return true
  }

  async #read(read: Read): Promise<Json> {
    this.#ended.throwIfAborted()
    const answer = await read(this.#db)
    this.#reads?.push({ read, answer: fingerprint(answer) })
    return answer
  }
}
