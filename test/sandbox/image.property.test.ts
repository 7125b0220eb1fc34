import fc from 'fast-check'
import { expect, test } from 'vitest'
import { restoreImage, takeImage } from '../../lib/sandbox/worker/image.js'
import { STACK_TOP, WASM_PAGE } from '../../lib/sandbox/worker/quickjs.js'
import { propertyRuns } from '../support/property.js'

const HEAP = 3 * WASM_PAGE
const nearPageEdge = fc
  .tuple(fc.nat(HEAP / 4096), fc.integer({ min: -9, max: 9 }))
  .map(([page, off]) => page * 4096 + off)
const writes = fc.array(fc.tuple(fc.oneof(fc.nat(HEAP), nearPageEdge), fc.oneof(fc.nat(9), fc.nat(9000)), fc.nat(255)))

function write(heap, list) {
  for (const [at, length, byte] of list) heap.subarray(Math.max(0, at), Math.max(0, at) + length).fill(byte)
  return heap
}

test('restoring an image gives the memory that it was taken from, whatever was there', () => {
  fc.assert(
    fc.property(writes, writes, (inBase, changes) => {
      const base = write(Buffer.alloc(WASM_PAGE), inBase)
      const memory = Buffer.alloc(STACK_TOP + HEAP)
      memory.set(base, STACK_TOP)
      write(memory.subarray(STACK_TOP), changes)
      const used = Buffer.alloc(memory.length, 'left over')
      restoreImage(used, base, takeImage(memory, base))
      expect(used.equals(memory)).toBe(true)
    }),
    propertyRuns(100),
  )
})
