import { execFileSync } from 'node:child_process'
import { digits, type Figure, figure } from '../figures.js'
import { CASES } from './scaling-cases.js'
import type { Cost } from './scaling-process.js'

/**
 * These flags make V8 compile the engine fully at the start. Otherwise it optimises the engine during the measurement,
 * which takes more memory than a small render does.
 */
const COMPILED_AT_ONCE = ['--no-liftoff', '--no-wasm-lazy-compilation']

function costOf(name: string, times: number): Cost {
  const args = [...COMPILED_AT_ONCE, '.bench/scaling-process.js', name, String(times)]
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }))
}

/** How the cost of an upload or a render grows with its size. Linux only. */
export async function scaling(): Promise<Figure[]> {
  return Object.keys(CASES).map((name) => {
    const [small, large] = [costOf(name, 1), costOf(name, 10)]
    const both = (key: keyof Cost): string => `${digits(small[key])} → ${digits(large[key])}`
    const note = `${both('kiB')} KiB; ${both('cpuMs')} ms; memory rose by ${both('riseMiB')} MiB`
    return figure(`CPU time at ten times the size ÷ at the usual one: ${name}`, [large.cpuMs / small.cpuMs], { note })
  })
}
