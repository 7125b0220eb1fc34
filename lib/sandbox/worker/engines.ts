import type { Image } from '../messages.js'
import type { Base } from './base.js'
import { Engine } from './engine.js'
import { restoreImage } from './image.js'
import { STACK_TOP, WASM_PAGE } from './quickjs.js'

const MiB = 1024 * 1024

/**
 * A memory cannot shrink, and a reset costs as much as the memory is large. So one engine of each size is kept, and
 * a program runs in the smallest that it has been seen to fit.
 */
const SIZES = [1, 2, 4, 8, 16].map((heap) => STACK_TOP + heap * MiB)

const FORGET_FIT_EVERY = 1000

const keptSize = (bytes: number): number | undefined => SIZES.find((size) => size >= bytes)

/**
 * The allocator in an image knows only the memory that there was when it was taken, and would grow the memory rather
 * than use the rest. This frames the rest as one of dlmalloc's chunks, and frees it.
 */
function adoptSpareMemory({ memory, quickjs }: Engine, from: number): void {
  const IN_USE = 0b11
  const size = memory.length - from - 32
  if (size <= 0) return
  memory.writeUInt32LE(size | IN_USE, from + 12)
  // A chunk in use after it, so that the allocator looks no further.
  memory.writeUInt32LE(16 | IN_USE, from + 12 + size)
  quickjs.free(from + 16)
}

/** The memory that a program's calls have needed. It is forgotten now and then, so no one large call sets it for ever. */
export class Fit {
  room = 0
  #calls = 0

  note(bytes: number): void {
    this.room = ++this.#calls % FORGET_FIT_EVERY ? bytes : 0
  }
}

/** A worker's instances of QuickJS. Any of them can run any image. */
export class Engines {
  readonly #wasm: WebAssembly.Module
  readonly #base: Base
  readonly #idle = new Map<number, Engine>()

  constructor(wasm: WebAssembly.Module, base: Base) {
    this.#wasm = wasm
    this.#base = base
  }

  /** An engine that holds exactly this image, with a memory of at least `room` bytes. */
  take(image: Image, room: number): Engine {
    const size = keptSize(Math.max(image.size, room)) ?? image.size
    const engine = this.#idle.get(size) ?? new Engine(this.#wasm)
    this.#idle.delete(size)
    const missing = size - engine.memory.length
    if (missing > 0) engine.quickjs.memory.grow(missing / WASM_PAGE)
    engine.quickjs.__stack_pointer.value = STACK_TOP
    restoreImage(engine.memory, this.#base.memory, image)
    adoptSpareMemory(engine, image.size)
    return engine
  }

  giveBack(engine: Engine): void {
    engine.supervisor = undefined
    const size = keptSize(engine.memory.length)
    if (size && !this.#idle.has(size)) this.#idle.set(size, engine)
  }
}
