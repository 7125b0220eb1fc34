/** Tells the host what a plugin's script throws in this browser. */
import { CRASH_PATH, type CrashReport, LONGEST_CRASH_MESSAGE, MOST_CRASH_FRAMES } from '../protocol/crash.js'
import { Redirected } from './next-navigation.js'

const MOST_REPORTS = 5

const reported = new Set<string>()
const watched = new Set<string>()

/** The places in `script` that a stack names, innermost first. Every browser writes them as `address:line:column`. */
function framesIn(stack: string, script: string): CrashReport['frames'] {
  const places = stack.split(script).slice(1)
  return places.slice(0, MOST_CRASH_FRAMES).flatMap((rest) => {
    const [, line, column] = /^:(\d+):(\d+)/.exec(rest) ?? []
    return line ? [[Number(line), Number(column)]] : []
  })
}

/** `componentStack` is React's, for errors that React throws itself. */
export function reportCrash(script: string, error: unknown, componentStack = ''): void {
  if (error instanceof Redirected) return
  const message = String(error).slice(0, LONGEST_CRASH_MESSAGE)
  if (reported.size >= MOST_REPORTS || reported.has(script + message)) return
  reported.add(script + message)
  const report: CrashReport = { message, frames: framesIn(`${Object(error).stack}\n${componentStack}`, script) }
  const headers = { 'content-type': 'application/json' }
  // A report that is lost must not be another error on the page.
  fetch(script + CRASH_PATH, { method: 'POST', headers, body: JSON.stringify(report), keepalive: true }).catch(() => {})
}

/** Event handlers, timers and promises fail outside React, so they are known only by the script in their stack. */
export function watchForCrashes(script: string): void {
  if (watched.has(script)) return
  watched.add(script)
  function notice(event: Event, error: unknown, filename = ''): void {
    if (error instanceof Redirected) event.preventDefault()
    else if (`${Object(error).stack} ${filename}`.includes(script)) reportCrash(script, error)
  }
  addEventListener('error', (event) => notice(event, event.error, event.filename))
  addEventListener('unhandledrejection', (event) => notice(event, event.reason))
}
