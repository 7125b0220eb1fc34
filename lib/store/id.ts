import { randomBytes } from 'node:crypto'

let lastTick = 0

/** A unique id that sorts by the time it was made. It is no secret. */
export function newId(): string {
  lastTick = Math.max(Date.now() * 1000, lastTick + 1)
  return lastTick.toString(16).padStart(14, '0') + randomBytes(6).toString('hex')
}
