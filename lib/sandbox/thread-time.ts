import { closeSync, openSync, readlinkSync, readSync } from 'node:fs'

/** Linux adds to a running thread's CPU time only at each scheduler tick, so a reading can be this old. */
export const TICK_MS = 10

export interface ThreadTime {
  /** The time that the thread has spent running on a CPU. */
  ranMs: number
  /** The time that it has spent ready to run, with no CPU free. */
  waitedMs: number
}

export interface ThreadClock {
  read(): ThreadTime
  close(): void
}

/** Where the system keeps no account of a thread, all time that passes counts as its own. */
const WALL_CLOCK: ThreadClock = {
  read: () => ({ ranMs: performance.timeOrigin + performance.now(), waitedMs: 0 }),
  close() {},
}

/** Reads the account that `findThreadAccount` found, from any thread. Throws once that thread has ended. */
export function openThreadClock(account: string | null): ThreadClock {
  if (account === null) return WALL_CLOCK
  const file = openSync(account, 'r')
  const buffer = Buffer.alloc(80)
  return {
    read() {
      const [ran, waited] = buffer.toString('latin1', 0, readSync(file, buffer, 0, buffer.length, 0)).split(' ')
      return { ranMs: Number(ran) / 1e6, waitedMs: Number(waited) / 1e6 }
    },
    close: () => closeSync(file),
  }
}

/** The file in which Linux accounts for the calling thread's time, or null where there is none that works. */
export function findThreadAccount(): string | null {
  try {
    const account = `/proc/${readlinkSync('/proc/thread-self')}/schedstat`
    const clock = openThreadClock(account)
    const { ranMs } = clock.read()
    clock.close()
    return ranMs > 0 ? account : null
  } catch {
    return null
  }
}
