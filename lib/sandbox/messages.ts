/** What the main thread and a worker send each other: one message each way for a turn. Both sides are trusted. */
import type { Diagnostic, ErrorCode } from '../common/errors.js'
import type { Limits } from '../common/limits.js'
import type { Inputs } from '../protocol/inputs.js'
import type { Rendered } from '../render/types.js'
import type { Taken } from './taken.js'
import type { GuestCall, GuestLog } from './types.js'

/** A guest's memory, as its difference from the base image. Any worker can run it. */
export interface Image {
  /** The size of the memory that it was taken from. */
  size: number
  /** Runs of 32-bit words, each after its position and its length. */
  runs: Int32Array<ArrayBuffer>
}

export interface WorkerData {
  wasm: WebAssembly.Module
  /** The worker keeps the watchdog informed here: see `ALARM`. */
  alarm: Float64Array
}

/**
 * The indexes into `alarm`. `at` holds the thread time at which the worker counts as stuck, and `phase` holds the index
 * in `PHASES` of what it is doing.
 */
export const ALARM = { at: 0, phase: 1 }
export const PHASES = ['init', 'call', 'output'] as const
export type Phase = (typeof PHASES)[number]

/** How much of its limits a call has used, and what it has taken in. */
export interface Usage {
  cpuMs: number
  hostCalls: number
  logLines: number
  taken: Taken
}

export interface ProgramText {
  code: string
  map: string
  /** The templates, as JSON text. */
  templates: string
  bytecode: Uint8Array | undefined
}

export interface CallStep extends Pick<GuestCall, 'once' | 'locate'> {
  /** What the guest is handed. */
  json: string
  inputs: Inputs
  /** The JSON of `RenderRules`, for a render. */
  rules: string | undefined
}

export type Step =
  { type: 'describe' } | ({ type: 'start' } & CallStep) | ({ type: 'resume'; image: Image; usage: Usage } & CallStep)

export interface Turn {
  step: Step
  programKey: string
  /** A serialised `ProgramText`, when the worker does not have the program. */
  program?: Uint8Array
  /** The programs that the worker is to drop first. */
  forget?: string[]
  limits: Limits
  wallLeftMs: number
}

export interface Failure {
  code: ErrorCode
  message: string
  limit?: string
  diagnostics: Diagnostic[]
  /** The host call whose refusal went uncaught. */
  refusal?: number
}

export interface HostRequest {
  id: number
  name: string
  json: string
}

export type TurnEnd =
  | { type: 'described'; json: string | undefined; bytecode: Uint8Array }
  | { type: 'rendered'; rendered: Rendered }
  | { type: 'value'; json: string }
  | { type: 'navigated'; location: string | null }
  | { type: 'failed'; failure: Failure }
  | { type: 'waiting'; image: Image; wakeAt: number | null }

export interface TurnResult {
  end: TurnEnd
  usage: Usage
  logs: GuestLog[]
  requests: HostRequest[]
  /** What the program now takes in the worker. Undefined when it failed to load. */
  programBytes: number | undefined
}

/** A worker's first message. */
export interface Ready {
  threadAccount: string | null
}
