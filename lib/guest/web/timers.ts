interface Timer {
  at: number
  /** Set for an interval. */
  every?: number
  run(): void
}

type Callback = (...args: unknown[]) => void

const { now } = Date
const waiting = new Map<number, Timer>()
let lastId = 0

function schedule(callback: Callback, delay: unknown, args: unknown[], repeats: boolean): number {
  if (typeof callback !== 'function') throw new TypeError('The first argument of a timer must be a function.')
  const ms = Math.max(Number(delay) || 0, repeats ? 1 : 0)
  waiting.set(++lastId, { at: now() + ms, every: repeats ? ms : undefined, run: () => callback(...args) })
  return lastId
}

const clear = (id: number): void => void waiting.delete(id)

export const timers = {
  setTimeout: (callback: Callback, delay?: number, ...args: unknown[]) => schedule(callback, delay, args, false),
  setInterval: (callback: Callback, delay?: number, ...args: unknown[]) => schedule(callback, delay, args, true),
  clearTimeout: clear,
  clearInterval: clear,
}

export function nextTimer(): number | null {
  return waiting.size ? [...waiting.values()].reduce((first, { at }) => Math.min(first, at), Infinity) : null
}

export function fireTimers(time: number): void {
  const due = [...waiting].filter(([, timer]) => timer.at <= time).sort(([, a], [, b]) => a.at - b.at)
  for (const [id, timer] of due) {
    // An earlier callback may have cleared it.
    if (!waiting.has(id)) continue
    if (timer.every) timer.at = time + timer.every
    else waiting.delete(id)
    timer.run()
  }
}

export function clearTimers(): void {
  waiting.clear()
}
