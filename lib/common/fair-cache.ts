/** What an entry takes beside its value and its key: its record, and its place in a map. */
const ENTRY_BYTES = 256
/** The share of the cache for new entries. The rest is for entries that have been asked for again. */
const NEW_SHARE = 1 / 4
const REMEMBERED_KEYS = 2 ** 16

interface Entry<Value> {
  value: Value
  bytes: number
}

/** One tenant's entries, the least recently used first. */
interface Holding<Value> {
  entries: Map<string, Entry<Value>>
  bytes: number
}

/** Entries within a number of bytes. Room is only ever taken from a tenant that holds at least the average. */
class Segment<Value> {
  bytes = 0
  readonly #maxBytes: number
  /** The holdings by tenant id, in the order in which eviction considers them. */
  readonly #holdings = new Map<string, Holding<Value>>()

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes
  }

  get(tenantId: string, key: string): Entry<Value> | undefined {
    const entries = this.#holdings.get(tenantId)?.entries
    const entry = entries?.get(key)
    if (entries && entry && entries.size > 1) {
      entries.delete(key)
      entries.set(key, entry)
    }
    return entry
  }

  /** The key must not be held already. Gives whether the entry is kept. */
  add(tenantId: string, key: string, entry: Entry<Value>): boolean {
    if (entry.bytes > this.#maxBytes / 2) return false
    const holding = this.#holdings.get(tenantId) ?? { entries: new Map(), bytes: 0 }
    this.#holdings.set(tenantId, holding)
    holding.entries.set(key, entry)
    holding.bytes += entry.bytes
    this.bytes += entry.bytes
    while (this.bytes > this.#maxBytes) this.#evict(tenantId, key)
    return holding.entries.has(key)
  }

  remove(tenantId: string, key: string): Entry<Value> | undefined {
    const holding = this.#holdings.get(tenantId)
    const entry = holding?.entries.get(key)
    if (!holding || !entry) return undefined
    holding.entries.delete(key)
    holding.bytes -= entry.bytes
    this.bytes -= entry.bytes
    if (!holding.entries.size) this.#holdings.delete(tenantId)
    return entry
  }

  /** The tenant that adds gives way first, if it holds more than its share and has an older entry to give. */
  #evict(adder: string, added: string): void {
    const share = this.bytes / this.#holdings.size
    const own = this.#holdings.get(adder)
    const [ownOldest = added] = own?.entries.keys() ?? []
    if (own && own.bytes >= share && ownOldest !== added) {
      this.remove(adder, ownOldest)
      return
    }
    for (const [tenantId, holding] of this.#holdings) {
      if (holding.bytes >= share) {
        const [oldest] = holding.entries.keys()
        this.remove(tenantId, oldest as string)
        return
      }
      this.#holdings.delete(tenantId)
      this.#holdings.set(tenantId, holding)
    }
  }
}

/** FNV-1a. Two keys with one fingerprint cost at most a place in the cache, never a wrong answer. */
function fingerprint(text: string): number {
  let hash = 0x811c9dc5
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193)
  return hash >>> 0
}

/**
 * A cache that tenants share. It is bounded in bytes, and no tenant can push out another that holds less than its
 * share. An entry starts in a small part for new ones, and moves to the rest when its key comes again, so keys that
 * never repeat evict only each other. A value that takes more than three eighths of the cache is never kept.
 */
export class FairCache<Value> {
  readonly #new: Segment<Value>
  readonly #repeated: Segment<Value>
  /** The fingerprints of recent keys. They outlast the entries, so a key that comes back late still counts as repeated. */
  readonly #seen = new Uint32Array(REMEMBERED_KEYS)

  constructor(maxBytes: number) {
    this.#new = new Segment(maxBytes * NEW_SHARE)
    this.#repeated = new Segment(maxBytes * (1 - NEW_SHARE))
  }

  get bytes(): number {
    return this.#new.bytes + this.#repeated.bytes
  }

  get(tenantId: string, key: string): Value | undefined {
    const repeated = this.#repeated.get(tenantId, key)
    if (repeated) return repeated.value
    const entry = this.#new.remove(tenantId, key)
    if (entry) this.#repeated.add(tenantId, key, entry)
    return entry?.value
  }

  /** `bytes` is the size of the value. With `repeats`, the key is known to come again. Gives whether it is kept. */
  set(tenantId: string, key: string, value: Value, bytes: number, repeats = false): boolean {
    this.delete(tenantId, key)
    const segment = this.note(tenantId, key) || repeats ? this.#repeated : this.#new
    return segment.add(tenantId, key, { value, bytes: bytes + key.length + ENTRY_BYTES })
  }

  /** Remembers a key without a value, and gives whether it was noted or set lately. */
  note(tenantId: string, key: string): boolean {
    const print = fingerprint(`${tenantId} ${key}`)
    const slot = (print ^ (print >>> 16)) % REMEMBERED_KEYS
    const wasSeen = this.#seen[slot] === print
    this.#seen[slot] = print
    return wasSeen
  }

  delete(tenantId: string, key: string): void {
    this.#new.remove(tenantId, key)
    this.#repeated.remove(tenantId, key)
  }
}
