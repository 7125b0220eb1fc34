import type { Image } from '../messages.js'
import { STACK_TOP, WASM_PAGE } from './quickjs.js'

const PAGE = 4096
const ZEROS = Buffer.alloc(WASM_PAGE)
const ZERO_PAGE = ZEROS.subarray(0, PAGE)
/** Starting a new run costs two words, so a run is continued across a gap of up to two. */
const LONGEST_GAP = 2
/** Past this length a native copy is quicker than a loop. */
const LONG_RUN = 64

const wordsOf = (bytes: Buffer): Int32Array => new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4)

/** The start and the end, in words, of each part of `heap` that differs from `base`, or past its end from zero. */
function changedRanges(heap: Buffer, base: Buffer): number[] {
  const words = wordsOf(heap)
  const ranges: number[] = []
  let end = -Infinity
  for (let page = 0; page < heap.length; page += PAGE) {
    const before = page < base.length ? base.subarray(page, page + PAGE) : ZERO_PAGE
    if (heap.compare(before, 0, PAGE, page, page + PAGE) === 0) continue
    const old = wordsOf(before)
    for (let offset = 0, at = page / 4; offset < PAGE / 4; offset++, at++) {
      if (words[at] === old[offset]) continue
      if (at - end > LONGEST_GAP) ranges.push(at, at)
      end = at + 1
      ranges[ranges.length - 1] = end
    }
  }
  return ranges
}

/** Between turns the stack is empty, so an image holds only what is above it. */
export function takeImage(memory: Buffer, base: Buffer): Image {
  const heap = memory.subarray(STACK_TOP)
  const words = wordsOf(heap)
  const ranges = changedRanges(heap, base)
  const runs = new Int32Array(ranges.reduce((sum, edge, index) => sum + 1 + (index % 2 ? edge : -edge), 0))
  for (let index = 0, next = 0; index < ranges.length; index += 2) {
    const start = ranges[index] as number
    const end = ranges[index + 1] as number
    runs[next++] = start
    runs[next++] = end - start
    for (let at = start; at < end; at++) runs[next++] = words[at] as number
  }
  return { size: memory.length, runs }
}

/**
 * Zeroes the range. Pages that are zero already are not written, which keeps them out of the resident set and the
 * processor's cache.
 */
function wipe(memory: Buffer, start: number, end: number): void {
  for (let page = start; page < end; page += WASM_PAGE) {
    if (memory.compare(ZEROS, 0, WASM_PAGE, page, page + WASM_PAGE) !== 0) memory.set(ZEROS, page)
  }
}

/** Sets every byte of `memory`, so nothing of the call before is left, even for a guest that has broken QuickJS. */
export function restoreImage(memory: Buffer, base: Buffer, { runs }: Image): void {
  wipe(memory, 0, STACK_TOP)
  memory.set(base, STACK_TOP)
  wipe(memory, STACK_TOP + base.length, memory.length)
  const words = wordsOf(memory.subarray(STACK_TOP))
  for (let next = 0; next < runs.length; ) {
    let at = runs[next++] as number
    const length = runs[next++] as number
    const end = next + length
    if (length > LONG_RUN) words.set(runs.subarray(next, end), at)
    else while (next < end) words[at++] = runs[next++] as number
    next = end
  }
}
