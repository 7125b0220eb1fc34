/**
 * A call runs in turns: the guest runs until it has nothing left to do, and reports. While it waits for the host,
 * it is only an image of its memory.
 */
import type { Operation } from './call.js'
import type { Handed } from './inputs.js'

/** In the definition that is made from an HTML file, the entry for every page. */
export const ANY_PAGE = '*'

export interface Start {
  point: string
  operation: Operation
  handed: Handed
}

export interface Answer {
  /** Host calls are numbered from 0, in the order in which the guest made them. */
  id: number
  value?: unknown
  error?: { code: string; message: string }
}

export interface Resume {
  answers: Answer[]
  /** Timers that are due at this time fire. It is 0 for a guest that has not read the clock, and so has no timer. */
  now: number
}

export interface Thrown {
  name: string
  message: string
  stack: string
  /** It was thrown while the result was being written as JSON. */
  inOutput?: boolean
  /** The host call whose refusal this is. The host has the error itself, so a guest cannot forge its code. */
  refusal?: number
}

export type Report =
  | { state: 'returned'; value?: unknown }
  /** A null location is `notFound()`. */
  | { state: 'navigated'; location: string | null }
  | { state: 'threw'; thrown: Thrown }
  /** `wakeAt` is the time of the next timer. */
  | { state: 'waiting'; wakeAt: number | null }

/** The file name of a plugin's compiled code in stack traces. */
export const PROGRAM_FILE = '<plugin>'

/** What the worker answers at once, in the guest's own time. Each takes up to three strings and may give one. */
export type BridgeName =
  | 'take'
  | 'log'
  | 'hostCall'
  | 'random'
  | 'date'
  | 'intl'
  | 'compare'
  | 'url'
  | 'parseQuery'
  | 'formatQuery'
  | 'encodeText'
  | 'decodeText'
