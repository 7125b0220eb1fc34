import { type Limits, limitError } from '../common/limits.js'

export function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false
  return levels <= 0 || Object.values(value).some((member) => isDeeperThan(member, levels - 1))
}

/** A guest's value goes on to code that recurses, so it is refused when it nests too deeply. */
export function checkDepth(value: unknown, limits: Limits, what: string): void {
  if (isDeeperThan(value, limits.outputDepth)) {
    throw limitError('outputDepth', limits.outputDepth, `${what} is nested too deeply`)
  }
}
