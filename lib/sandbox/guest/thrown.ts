import type { Report } from '../protocol.turn.js'
import { refusalId } from './host-calls.js'
import { show } from './log.js'
import { isNavigation } from './navigation.js'

/** A plugin can throw anything, an object whose getters throw included. */
export function reportThrown(error: unknown): Report {
  try {
    if (isNavigation(error)) return { state: 'navigated', location: error.location }
    if (error instanceof Error) {
      const { name, message, stack, code, limit } = error as Error & { code?: unknown; limit?: unknown }
      const thrown = { name: String(name), message: String(message), stack: String(stack), refusal: refusalId(error) }
      return { state: 'threw', thrown: { ...thrown, code: show(code), limit: show(limit) } }
    }
  } catch {
    // It is then reported like any value that is no error.
  }
  return { state: 'threw', thrown: { name: '', message: `The plugin threw ${show(error)}.`, stack: '' } }
}
