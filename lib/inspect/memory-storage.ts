import { isObject, type Json } from '../common/json.js'
import type { HostCalls, StorageQuery } from '../protocol/call.js'
import type { HostCall } from './host-calls.js'

export type StorageCall = Extract<HostCall, { name: `storage.${string}` }>

export const DEFAULT_PAGE_SIZE = 50

export function matchesWhere(value: Json, where: StorageQuery['where'] = {}): boolean {
  return Object.entries(where).every(([field, wanted]) => isObject(value) && value[field] === wanted)
}

/** Ids sort by their UTF-8 bytes, as in the databases. */
export function compareIds(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b))
}

/** One plugin's documents. */
export class MemoryStorage {
  #collections = new Map<string, Map<string, Json>>()

  answer({ name, args }: StorageCall): Json {
    const documents = this.#collections.get(args.collection) ?? new Map<string, Json>()
    if (name === 'storage.get') return documents.get(args.id) ?? null
    if (name === 'storage.list') return list(documents, args)
    if (name === 'storage.put') this.#collections.set(args.collection, documents.set(args.id, args.value))
    else documents.delete(args.id)
    return null
  }

  /** Returns a function that undoes every write made from now on. */
  checkpoint(): () => void {
    const saved = structuredClone(this.#collections)
    return () => {
      this.#collections = saved
    }
  }
}

function list(documents: Map<string, Json>, query: StorageQuery): HostCalls['storage.list']['answer'] {
  const { where, order, limit = DEFAULT_PAGE_SIZE, cursor } = query
  const direction = order === 'desc' ? -1 : 1
  const found = [...documents]
    .filter(([id, value]) => matchesWhere(value, where) && (!cursor || direction * compareIds(id, cursor) > 0))
    .sort(([a], [b]) => direction * compareIds(a, b))
  const items = found.slice(0, limit).map(([id, value]) => ({ id, value }))
  return { items, cursor: found.length > limit ? (items.at(-1)?.id ?? null) : null }
}
