import { readFileSync } from 'node:fs'

/** Linux gives CPU times to programs in hundredths of a second, whatever the kernel's own tick. */
const MS_PER_TICK = 10

/** The ids of a process's children, such as esbuild's. Only Linux tells them cheaply, and elsewhere this throws. */
export function childrenOf(pid: number): string[] {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? []
}

function ticksOf(pid: number | string): number {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8')
  // The name, in brackets, may hold spaces. These are the fields 14 to 17: user and system time, also of ended children.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ')
  return fields.slice(11, 15).reduce((sum, field) => sum + Number(field), 0)
}

/** The CPU time of a process with its threads and children. Undefined where the system does not tell it. */
function cpuMsOf(pid: number): number | undefined {
  try {
    return [pid, ...childrenOf(pid)].reduce<number>((sum, each) => sum + ticksOf(each), 0) * MS_PER_TICK
  } catch {
    return undefined
  }
}

/**
 * Calls `onOverrun` once the process has used `limitMs` of CPU time, and gives the function that ends the watch. It
 * never calls it before that much time has passed, so that threads which run side by side do not shorten the limit.
 * Where CPU time is not known, all time that passes counts.
 */
export function watchCpuTime(pid: number, limitMs: number, onOverrun: () => void): () => void {
  const before = cpuMsOf(pid)
  let timer = setTimeout(check, limitMs)

  function check(): void {
    const now = cpuMsOf(pid)
    const leftMs = now === undefined || before === undefined ? 0 : limitMs - (now - before)
    if (leftMs > 0) timer = setTimeout(check, Math.max(leftMs, MS_PER_TICK))
    else onOverrun()
  }

  return () => clearTimeout(timer)
}
