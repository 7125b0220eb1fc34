import { StandinError } from '../../common/errors.js'
import { sha256 } from '../../common/hash.js'
import type { Json } from '../../common/json.js'
import type { StorageCall } from '../../inspect/memory-storage.js'
import { scan } from '../../store/scans.js'
import type { Db } from '../../store/types.js'
import { countCommits, listDocuments, readDocument } from './read.js'
import type { Space } from './space.js'

type Read = (db: Db) => Promise<Json>
type Reading = { read: Read; answer: string }

const fingerprint = (answer: Json): string => sha256(JSON.stringify(answer))

async function areUnchanged(db: Db, readings: Reading[]): Promise<boolean> {
  for (const { read, answer } of readings) if (fingerprint(await read(db)) !== answer) return false
  return true
}

/** One call's view of storage. Its writes stay in memory, where its own reads see them, until they are committed. */
export class StorageSession {
  readonly space: Space
  /** By collection and id: JSON text, or null for a deletion. */
  readonly writes = new Map<string, Map<string, string | null>>()
  readonly #db: Db
  readonly #ended: AbortSignal
  readonly #mayWrite: boolean
  // What was read is noted only in a call that may write.
  readonly #gets: Reading[] = []
  readonly #lists: Reading[] = []
  /** The space's count of commits, from before the lists were read. */
  #commits: number | undefined

  constructor(db: Db, space: Space, mayWrite: boolean, ended: AbortSignal) {
    this.space = space
    this.#db = db
    this.#ended = ended
    this.#mayWrite = mayWrite
  }

  async answer({ name, args }: StorageCall): Promise<Json> {
    const written = this.writes.get(args.collection) ?? new Map<string, string | null>()
    if (name === 'storage.get') {
      if (written.has(args.id)) return JSON.parse(written.get(args.id) ?? 'null')
      return this.#read(this.#gets, (db) => readDocument(db, this.space, args.collection, args.id))
    }
    if (name === 'storage.list') {
      const writtenSoFar = new Map(written)
      return scan(this.space.tenantId, async () => {
        if (this.#mayWrite) this.#commits ??= await countCommits(this.#db, this.space)
        return this.#read(this.#lists, (db) => listDocuments(db, this.space, args, writtenSoFar))
      })
    }
    if (!this.#mayWrite) {
      throw new StandinError('host-call-failed', `${name} writes, which only an action or an event listener may do.`)
    }
    this.writes.set(args.collection, written.set(args.id, name === 'storage.put' ? JSON.stringify(args.value) : null))
    return null
  }

  /**
   * Checks, inside the commit's transaction, that what the call read is unchanged. If it is `current`, it is as if the
   * whole call ran at this moment. A list is too slow to repeat inside a transaction, so any commit since it was read
   * gives `doubtful`, and the caller must then use `confirmLists`.
   */
  async check(tx: Db): Promise<'current' | 'doubtful' | 'stale'> {
    if (!(await areUnchanged(tx, this.#gets))) return 'stale'
    return this.#commits === undefined || this.#commits === (await countCommits(tx, this.space))
      ? 'current'
      : 'doubtful'
  }

  /** Whether every list gives the same answer now. Call it outside a transaction. */
  async confirmLists(): Promise<boolean> {
    this.#commits = await countCommits(this.#db, this.space)
    for (const list of this.#lists) {
      if (!(await scan(this.space.tenantId, () => areUnchanged(this.#db, [list])))) return false
    }
    return true
  }

  async #read(readings: Reading[], read: Read): Promise<Json> {
    this.#ended.throwIfAborted()
    const answer = await read(this.#db)
    if (this.#mayWrite) readings.push({ read, answer: fingerprint(answer) })
    return answer
  }
}
