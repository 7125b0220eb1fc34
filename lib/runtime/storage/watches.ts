import { LRUCache } from 'lru-cache'
import type { Store, Transaction } from '../../store/types.js'
import { countCommits } from './read.js'
import { LIVE, type Space } from './space.js'

const TOPIC = 'storage'
const MOST_WATCHES = 20_000
/** A store that hangs gives no error. After this long, what was read counts as unconfirmed. */
const CONFIRM_TIMEOUT_MS = 1000

/** Stands for one state of a plugin's live documents. While it is current, all that was read since it opened is too. */
export interface Watch {
  readonly space: Space
  readonly commits: number
  /** Turns false with a write: at once on the server that made it, and through the change feed on the others. */
  isCurrent: boolean
}

const keyOf = ({ tenantId, plugin }: Space): string => `${tenantId}/${plugin}`

export function announceWrite(tx: Transaction, space: Space): void {
  if (space.previewId === LIVE) tx.announce(TOPIC, keyOf(space))
}

/** Tells whether the documents that a render read are still the same. */
export class StorageWatches {
  readonly close: () => void
  readonly #store: Store
  readonly #watches = new LRUCache<string, Watch>({
    max: MOST_WATCHES,
    dispose(watch) {
      watch.isCurrent = false
    },
  })
  /** The keys whose commits are being counted. A write removes its key, since the count may be from before it. */
  readonly #opening = new Map<string, Promise<Watch>>()

  constructor(store: Store) {
    this.#store = store
    this.close = store.subscribe(TOPIC, async (keys) => {
      for (const key of keys) {
        this.#watches.delete(key)
        this.#opening.delete(key)
      }
    })
  }

  /** Call it before reading the documents. It asks the store only once between two writes. */
  async open(space: Space): Promise<Watch> {
    const key = keyOf(space)
    const known = this.#watches.get(key) ?? this.#opening.get(key)
    if (known) return known
    const isWanted = (): boolean => this.#opening.get(key) === opening && this.#opening.delete(key)
    const opening: Promise<Watch> = this.#count(space).then(
      (commits) => {
        const watch = { space, commits, isCurrent: isWanted() }
        if (watch.isCurrent) this.#watches.set(key, watch)
        return watch
      },
      (error) => {
        isWanted()
        throw error
      },
    )
    this.#opening.set(key, opening)
    return opening
  }

  /** Asks the store, and so knows of a write on another server before the feed does. Never rejects. */
  async confirm(watch: Watch): Promise<boolean> {
    if (!watch.isCurrent) return false
    let timer: NodeJS.Timeout | undefined
    const commits = await new Promise<number | undefined>((resolve) => {
      timer = setTimeout(() => resolve(undefined), CONFIRM_TIMEOUT_MS)
      this.#count(watch.space).then(resolve, () => resolve(undefined))
    })
    clearTimeout(timer)
    if (watch.isCurrent && commits !== undefined && commits !== watch.commits) this.#watches.delete(keyOf(watch.space))
    return commits === watch.commits
  }

  #count(space: Space): Promise<number> {
    return countCommits(this.#store.of(space.tenantId).db, space)
  }
}
