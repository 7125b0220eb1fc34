import type { Logger } from './logger.js'

/** Work in the background. Its runs never overlap, and an outage is logged once, not at every run. */
export interface Routine {
  /** Resolves after a run that began after this call. Never rejects. */
  run(): Promise<void>
  stop(): Promise<void>
}

export function startRoutine(name: string, everyMs: number, log: Logger, work: () => Promise<void>): Routine {
  let latest = Promise.resolve()
  let queued = false
  let failing = false

  async function attempt(): Promise<void> {
    queued = false
    try {
      await work()
      failing = false
    } catch (err) {
      if (!failing) log.warn({ err, routine: name }, 'Background work failed and will be tried again')
      failing = true
    }
  }

  function run(): Promise<void> {
    if (!queued) latest = latest.then(attempt)
    queued = true
    return latest
  }

  const timer = setInterval(run, everyMs).unref()
  return {
    run,
    stop() {
      clearInterval(timer)
      return latest
    },
  }
}
