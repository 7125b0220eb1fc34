// CPU time and memory of this process and its descendants, from Linux's /proc.
import { readdirSync, readFileSync } from 'node:fs'

interface Usage {
  cpuMs: number
  peakMiB: number
}

const SAMPLE_MS = 20

const sum = (values: number[]): number => values.reduce((all, one) => all + one, 0)

/** A process may end while it is being read. */
function unlessEnded<Value>(read: () => Value, otherwise: Value): Value {
  try {
    return read()
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    if (code === 'ENOENT' || code === 'ESRCH') return otherwise
    throw error
  }
}

const proc = (path: string): string => unlessEnded(() => readFileSync(`/proc/${path}`, 'utf8'), '')
const threadsOf = (pid: number): string[] =>
  unlessEnded(() => readdirSync(`/proc/${pid}/task`), []).map((id) => `${pid}/task/${id}`)

function family(pid: number): number[] {
  const children = threadsOf(pid).flatMap((thread) => proc(`${thread}/children`).match(/\d+/g) ?? [])
  return [pid, ...children.map(Number).flatMap(family)]
}

/**
 * Watches CPU time and memory by sampling, because the compiler's process is ended after a large file, and its figures
 * can then no longer be read.
 */
export function watchUsage(): () => Usage {
  const nanoseconds = new Map<string, number>()
  let peakKiB = 0

  function sample(): Usage {
    const pids = family(process.pid)
    for (const thread of pids.flatMap(threadsOf)) {
      const ran = Number.parseInt(proc(`${thread}/schedstat`), 10)
      if (ran) nanoseconds.set(thread, ran)
    }
    peakKiB = Math.max(peakKiB, sum(pids.map((pid) => Number(/VmRSS:\s*(\d+)/.exec(proc(`${pid}/status`))?.[1] ?? 0))))
    return { cpuMs: sum([...nanoseconds.values()]) / 1e6, peakMiB: peakKiB / 1024 }
  }

  setInterval(sample, SAMPLE_MS).unref()
  return sample
}
