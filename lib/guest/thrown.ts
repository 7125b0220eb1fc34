import type { Report } from '../protocol/turn.js'
import { refusalId } from './host-calls.js'
import { show } from './log.js'
import { isNavigation } from './navigation.js'

/** A plugin can throw anything, an object whose getters throw included. */
export function reportThrown(error: unknown, inOutput = false): Report {
  try {
    if (isNavigation(error)) return { state: 'navigated', location: error.location }
    if (error instanceof Error) {
      const text = { name: String(error.name), message: String(error.message), stack: String(error.stack) }
      return { state: 'threw', thrown: { ...text, inOutput, refusal: refusalId(error) } }
    }
  } catch {
    // It is then reported like any value that is no error.
  }
  return { state: 'threw', thrown: { name: '', message: `The plugin threw ${show(error)}.`, stack: '' } }
}
