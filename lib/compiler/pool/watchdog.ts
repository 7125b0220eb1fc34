/** A thread of the compiler's process. It still runs when the main thread is stuck in a native parser. */
import { readFileSync } from 'node:fs'
import { workerData } from 'node:worker_threads'
import { childrenOf } from './cpu-time.js'
import { killGroup } from './kill.js'

const { serverPid, memoryBytes } = workerData as { serverPid: number; memoryBytes: number }
const INTERVAL_MS = 100

/** The memory of esbuild's process, which only Linux tells cheaply. */
function childrenBytes(): number {
  try {
    const children = childrenOf(process.pid)
    const kibibytes = children.map((pid) => /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1])
    return kibibytes.reduce((sum, each) => sum + Number(each ?? 0) * 1024, 0)
  } catch {
    return 0
  }
}

setInterval(() => {
  if (process.ppid !== serverPid || process.memoryUsage.rss() + childrenBytes() > memoryBytes) killGroup(process.pid)
}, INTERVAL_MS)
