import { StandinError } from '../../common/errors.js'
import { type Limits, limitError } from '../../common/limits.js'
import { checkDepth } from '../depth.js'
import type { HostRequest, Usage } from '../messages.js'
import type { GuestLog } from '../types.js'

const LEVELS: GuestLog['level'][] = ['debug', 'info', 'warn', 'error']
const LONGEST_NAME = 100

/** A copy of the start of the text, so that it keeps no longer string alive. */
export function cut(text: string, maxBytes: number): string {
  const bytes = Buffer.from(text.slice(0, maxBytes)).subarray(0, maxBytes)
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes, { stream: true })
}

function logLine(message: string, maxBytes: number): string {
  if (Buffer.byteLength(message) <= maxBytes) return message
  const note = `… (cut: the limit logLineBytes is ${maxBytes})`
  return cut(cut(message, Math.max(0, maxBytes - Buffer.byteLength(note))) + note, maxBytes)
}

function parseArgument(json: string): unknown {
  try {
    return JSON.parse(json)
  } catch {
    throw new StandinError('output-invalid', 'The argument of a host call is not JSON.')
  }
}

/** The log lines and host calls of one turn, held to the limits of the whole call. */
export class Outbox {
  readonly logs: GuestLog[] = []
  readonly requests: HostRequest[] = []
  readonly usage: Usage
  readonly #limits: Limits
  #requestBytes = 0

  constructor(
    limits: Limits,
    usage: Usage = { cpuMs: 0, hostCalls: 0, logLines: 0, taken: { inputs: [], sources: [] } },
  ) {
    this.#limits = limits
    this.usage = usage
  }

  log(level: string, message: string): void {
    const { logLines, logLineBytes } = this.#limits
    if (++this.usage.logLines > logLines) throw limitError('logLines', logLines, 'The plugin logged too many lines')
    this.logs.push({
      level: LEVELS.find((known) => known === level) ?? 'info',
      message: logLine(message, logLineBytes),
    })
  }

  hostCall(name: string, json: string): void {
    const { hostCalls, outputBytes } = this.#limits
    const id = this.usage.hostCalls++
    if (id >= hostCalls) throw limitError('hostCalls', hostCalls, 'The plugin made too many host calls')
    this.#requestBytes += Buffer.byteLength(json)
    if (this.#requestBytes > outputBytes) {
      throw limitError('outputBytes', outputBytes, 'The plugin sent the host too much at once')
    }
    checkDepth(parseArgument(json), this.#limits, 'The argument of a host call')
    this.requests.push({ id, name: cut(name, LONGEST_NAME), json })
  }
}
