/**
 * A call runs in turns: the guest runs until it has nothing left to do, and reports. While it waits for the host,
 * it is only an image of its memory.
 */
import type { Operation } from './call.js'
import type { Handed } from './inputs.js'

/** The point id of an entry that serves any page. Only the definition that is made from an HTML file has one. */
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

/**
 * The guest's synchronous calls to the worker, which count towards the guest's CPU time. Each takes up to three strings
 * and may return one.
 */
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
