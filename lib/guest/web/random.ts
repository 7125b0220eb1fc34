import { ask } from '../bridge.js'
import { bytesOf, fromBase64, toHex } from './bytes.js'

function randomBytes(count: number): Uint8Array {
  return fromBase64(ask('random', String(count)))
}

/**
 * The state of `Math.random`, seeded anew in each call. The engine's own generator is part of the memory image, and
 * would give every call the same numbers.
 */
let state: Uint32Array | undefined

export function forgetSeed(): void {
  state = undefined
}

/** Marsaglia's xorshift128. */
function nextWord(): number {
  state ??= new Uint32Array(randomBytes(16).buffer)
  const oldest = state[0] as number
  const newest = state[3] as number
  const mixed = oldest ^ (oldest << 11)
  state.copyWithin(0, 1)
  state[3] = newest ^ (newest >>> 19) ^ mixed ^ (mixed >>> 8)
  return state[3]
}

export function random(): number {
  return ((nextWord() >>> 5) * 2 ** 26 + (nextWord() >>> 6)) / 2 ** 53
}

export const crypto = {
  getRandomValues<Values extends ArrayBufferView>(values: Values): Values {
    if (!/Int|Uint/.test(Object.prototype.toString.call(values))) {
      throw new DOMException('getRandomValues takes a typed array of integers.', 'TypeMismatchError')
    }
    if (values.byteLength > 65_536) {
      throw new DOMException('getRandomValues gives at most 65,536 bytes.', 'QuotaExceededError')
    }
    bytesOf(values).set(randomBytes(values.byteLength))
    return values
  },

  randomUUID(): string {
    const bytes = randomBytes(16)
    bytes[6] = ((bytes[6] as number) & 0x0f) | 0x40
    bytes[8] = ((bytes[8] as number) & 0x3f) | 0x80
    return toHex(bytes).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
  },
}
