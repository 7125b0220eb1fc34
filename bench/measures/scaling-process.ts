// Measures one case at one size, and prints the cost as JSON. It needs a process of its own, since a peak cannot be taken back.
import { DEFAULT_LIMITS } from '../../dist/common/limits.js'
import { median } from '../figures.js'
import { openPipeline } from '../in-process.js'
import { watchUsage } from '../usage.js'
import { CASES } from './scaling-cases.js'

export interface Cost {
  kiB: number
  cpuMs: number
  /** How far memory rose above the level that it had after a tiny input. */
  riseMiB: number
}

const ROUNDS = 7
/** Time is measured here, so its limits must not end a run. Those of size are the defaults. */
const limits = { ...DEFAULT_LIMITS, compileMs: 60_000, initCpuMs: 60_000, cpuMs: 60_000, wallMs: 60_000 }

const [name = '', times] = process.argv.slice(2)
const { count, source, data } = CASES[name] as (typeof CASES)[string]
const size = count * Number(times)
const pipeline = openPipeline('home', limits)
const render = await pipeline.upload(source(1))
const input = data ? data(size) : source(size)
const calls = data ? 4 : 1

const usage = watchUsage()
const idleMiB = usage().peakMiB
const rounds: number[] = []
for (let round = 0; round <= ROUNDS; round++) {
  const before = usage().cpuMs
  for (let done = 0; done < calls; done++) await (typeof input === 'string' ? pipeline.upload(input) : render(input))
  rounds.push((usage().cpuMs - before) / calls)
}
const cost: Cost = {
  kiB: JSON.stringify(input).length / 1024,
  cpuMs: median(rounds.slice(1)),
  riseMiB: usage().peakMiB - idleMiB,
}
await pipeline.close()
console.log(JSON.stringify(cost))
