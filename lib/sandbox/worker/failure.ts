import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { type Diagnostic, isStandinError, messageOf, StandinError } from '../../common/errors.js'
import { isObject } from '../../common/json.js'
import type { Limits } from '../../common/limits.js'
import { PROGRAM_FILE, type Thrown } from '../../protocol/turn.js'
import { memoryError } from '../errors.js'
import type { Failure } from '../messages.js'
import { GuestException } from './engine.js'
import { cut } from './outbox.js'
import { STACK_BYTES } from './quickjs.js'

const LONGEST_MESSAGE = 2000
const LONGEST_STACK = 8192
const FRAME = new RegExp(`${PROGRAM_FILE}:(\\d{1,9}):(\\d{1,9})`, 'g')

const HINTS: [missing: RegExp, hint: string][] = [
  [
    /^(window|document|navigator|location|localStorage|sessionStorage|alert) is not defined/,
    "This code runs on the server too. Use it in an effect or an event handler of browser code. Or load its component with dynamic(() => import('./part'), { ssr: false }) from next/dynamic, in a module that starts with 'use client'. In one file, write island(dynamic(async () => Part, { ssr: false })).",
  ],
  [
    /^(process|require|Buffer|global|__dirname|__filename|setImmediate) is not defined/,
    'A plugin does not run in Node. Use settings for configuration, and web functions such as TextEncoder.',
  ],
  [
    /^(AbortController|AbortSignal|Blob|Request|Response|ReadableStream|WebSocket|XMLHttpRequest) is not defined/,
    'A plugin has only part of the web platform. Its fetch takes a URL and { method, headers, body }.',
  ],
]

/** A limit that stopped the guest, with the stack at that moment. */
export class Stopped extends Error {
  readonly error: StandinError
  readonly guestStack: string

  constructor(error: StandinError, guestStack: string) {
    super(error.message)
    this.error = error
    this.guestStack = guestStack
  }
}

/** What a guest says that it threw. */
export function claimedException(claim: unknown): GuestException {
  const thrown = isObject(claim) ? claim : {}
  const text = (field: keyof Thrown, maxBytes: number): string =>
    typeof thrown[field] === 'string' ? cut(thrown[field], maxBytes) : ''
  return new GuestException({
    name: text('name', 100),
    message: text('message', LONGEST_MESSAGE),
    stack: text('stack', LONGEST_STACK),
    inOutput: thrown.inOutput === true,
    refusal: typeof thrown.refusal === 'number' ? thrown.refusal : undefined,
  })
}

function stackError(): StandinError {
  const message = `The plugin's calls nest too deeply: the limit stackBytes is ${STACK_BYTES}. Look for endless recursion.`
  return new StandinError('limit-exceeded', message, { limit: 'stackBytes' })
}

/** A guest can bring about any of these codes, and gains nothing by it: each is the plugin's own fault. */
function errorOfThrown({ name, message, inOutput }: Thrown, limits: Limits): StandinError {
  if (/^(out of memory|string too long|invalid string length)/i.test(message)) return memoryError(limits)
  if (/^(Maximum call stack size exceeded|stack overflow)/.test(message)) return stackError()
  if (inOutput) return new StandinError('output-invalid', `The plugin's result is not JSON: ${message}.`)
  const hint = HINTS.find(([missing]) => missing.test(message))?.[1]
  const text =
    name && name !== 'Error' ? `${name}: ${message}` : message || 'The plugin threw an error with no message.'
  return new StandinError('plugin-threw', hint ? `${text}. ${hint}` : text)
}

function errorOf(error: unknown, limits: Limits): StandinError {
  if (isStandinError(error)) return error
  if (error instanceof Stopped) return error.error
  if (error instanceof GuestException) return errorOfThrown(error.thrown, limits)
  if (error instanceof RangeError && /call stack/.test(error.message)) return stackError()
  if (error instanceof WebAssembly.RuntimeError) {
    return new StandinError('plugin-threw', `The plugin crashed the JavaScript engine: ${error.message}.`)
  }
  return new StandinError('internal', `The sandbox failed: ${messageOf(error)}`)
}

/** The innermost frame that is in the uploaded file rather than in one of its libraries. */
export function placeOf(stack: string, map: string): Omit<Diagnostic, 'message'> | undefined {
  const frames = [...stack.matchAll(FRAME)]
  if (!frames.length) return undefined
  try {
    const traceMap = new TraceMap(map)
    for (const [, line, column] of frames) {
      const place = originalPositionFor(traceMap, { line: Number(line), column: Math.max(0, Number(column) - 1) })
      if (place.source !== null && place.source === traceMap.resolvedSources[0]) {
        return { line: place.line, column: place.column + 1 }
      }
    }
  } catch {
    // A guest can forge a stack. The error is then reported without a place.
  }
  return undefined
}

export function describeFailure(caught: unknown, map: string, limits: Limits): Failure {
  const { code, message, limit, diagnostics } = errorOf(caught, limits)
  const thrown = caught instanceof GuestException ? caught.thrown : undefined
  const place = placeOf(caught instanceof Stopped ? caught.guestStack : (thrown?.stack ?? ''), map)
  return { code, message, limit, diagnostics: place ? [{ ...place, message }] : diagnostics, refusal: thrown?.refusal }
}
