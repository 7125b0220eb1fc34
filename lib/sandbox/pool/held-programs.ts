import { LRUCache } from 'lru-cache'
import { ENTRY_BYTES } from './programs.js'

/** A program that takes more of the cache than this is large. */
const LARGE_SHARE = 1 / 3

/** Decides which programs a worker keeps. A large one gets only the room that no other needs. */
export class HeldPrograms {
  readonly #sizes: LRUCache<string, number>
  readonly #large = new Set<string>()
  #dropped: string[] = []

  constructor(maxSize: number) {
    this.#sizes = new LRUCache({
      maxSize,
      sizeCalculation: (size) => size,
      dispose: (_, key, reason) => reason === 'evict' && this.#dropped.push(key),
    })
  }

  get bytes(): number {
    return this.#sizes.calculatedSize
  }

  has(key: string): boolean {
    return this.#sizes.has(key)
  }

  /** The worker has just used this program. */
  offer(key: string, bytes: number): void {
    const { maxSize } = this.#sizes
    const size = bytes + ENTRY_BYTES
    const isLarge = size > maxSize * LARGE_SHARE
    const fits = this.bytes - (this.#sizes.peek(key) ?? 0) + size <= maxSize
    if (isLarge && !fits) {
      this.#drop(key)
      return
    }
    if (!fits) for (const large of this.#large) if (large !== key) this.#drop(large)
    if (isLarge) this.#large.add(key)
    else this.#large.delete(key)
    this.#sizes.set(key, size)
  }

  /** The programs that the worker has yet to be told to forget. */
  takeDropped(): string[] | undefined {
    return this.#dropped.length > 0 ? this.#dropped.splice(0) : undefined
  }

  clear(): void {
    this.#sizes.clear()
    this.#large.clear()
    this.#dropped = []
  }

  #drop(key: string): void {
    this.#sizes.delete(key)
    this.#large.delete(key)
    this.#dropped.push(key)
  }
}
