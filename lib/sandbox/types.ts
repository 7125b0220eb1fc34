import type { StandinError } from '../common/errors.js'
import type { Json } from '../common/json.js'
import type { Limits } from '../common/limits.js'
import type { GuestProgram } from '../compiler/types.js'
import type { GuestInput, Operation } from '../protocol/call.js'
import type { Inputs } from '../protocol/inputs.js'
import type { Rendered, RenderRules } from '../render/types.js'
import type { Taken } from './taken.js'

export interface LoadedProgram extends GuestProgram {
  /** The bytecode that `describe` gave. It is ignored if another version of the engine made it. */
  bytecode?: Uint8Array
}

export interface GuestJob {
  /** Calls are queued fairly by this key. */
  tenantId: string
  /** The same id always means the same program. `load` is called only when no worker at hand has it. */
  program: {
    id: string
    /** Whether all tenants may use one loaded copy. */
    shared?: boolean
    load(): Promise<LoadedProgram>
  }
  limits: Limits
  /**
   * Set where no visitor waits, as for an upload, so that a busy machine cannot fail the job. It waits long for a
   * worker, and its `wallMs` counts only the guest's own waits. `cpuMs` bounds the rest.
   */
  patient?: boolean
}

export interface GuestCall extends GuestJob {
  /** As in the manifest: in lower case. */
  point: string
  operation: Operation
  input: GuestInput
  /** `input` as `encodeInputs` gives it, from a caller that has this already. */
  inputs?: Inputs
  /**
   * Allows `onceCpuMs` in place of `cpuMs` for as long as the render `isDoneOnce`. Only a caller that will reuse the
   * result, or that makes few calls, may set it.
   */
  once?: { hasSeconds: boolean }
  /** Asks for the `places` of what is taken, which costs reading the source map. */
  locate?: boolean
  /** Required for `render`. */
  rules?: RenderRules
  /** Answers one of `HostCalls`. Name and arguments are unchecked. A `StandinError` is thrown inside the guest. */
  hostCall(name: string, args: unknown): Promise<unknown>
}

export interface GuestLog {
  level: 'debug' | 'info' | 'warn' | 'error'
  message: string
}

export type Outcome =
  | ({ type: 'rendered' } & Rendered)
  | { type: 'value'; value: Json }
  /** `location` is the guest's own text, unchecked. */
  | { type: 'redirect'; location: string }
  | { type: 'not-found' }
  /** `error.diagnostics` holds the place in the uploaded file, where it is known. */
  | { type: 'failed'; error: StandinError }

export interface GuestResult {
  outcome: Outcome
  logs: GuestLog[]
}

export interface SandboxResult extends GuestResult {
  /** What the call took in. It may be incomplete if the call failed. */
  taken: Taken
  /** The guest's CPU time, where the call had `once`. */
  cpuMs: number
}

export interface Sandbox {
  /**
   * Runs the top level. `definition` is the default export as unchecked JSON, with each function replaced by
   * `{ "$function": true }`, or undefined when there is none. Rejects with a `StandinError`.
   */
  describe(job: GuestJob): Promise<{ definition: unknown; bytecode: Uint8Array }>
  /** Never rejects. */
  call(call: GuestCall): Promise<SandboxResult>
  stats(): { workers: number; replacedWorkers: number; queued: number; imageBytes: number }
  close(): Promise<void>
}
