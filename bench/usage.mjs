// CPU time and memory of this process and its descendants, from Linux's /proc.
import { readdirSync, readFileSync } from 'node:fs'

const SAMPLE_MS = 20

const sum = (values) => values.reduce((all, one) => all + one, 0)

/** A process may end while it is being read. */
function unlessEnded(read, otherwise) {
  try {
    return read()
  } catch (error) {
    if (error.code === 'ENOENT' || error.code === 'ESRCH') return otherwise
    throw error
  }
}

const proc = (path) => unlessEnded(() => readFileSync(`/proc/${path}`, 'utf8'), '')
const threadsOf = (pid) => unlessEnded(() => readdirSync(`/proc/${pid}/task`), []).map((id) => `${pid}/task/${id}`)

function family(pid) {
  const children = threadsOf(pid).flatMap((thread) => proc(`${thread}/children`).match(/\d+/g) ?? [])
  return [pid, ...children.flatMap(family)]
}

/** It samples, because the compiler's process is ended after a large file and takes its figures with it. */
export function watchUsage() {
  const nanoseconds = new Map()
  let peakKiB = 0

  function sample() {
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
