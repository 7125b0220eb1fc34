import { isStandinError, StandinError } from '../common/errors.js'
import type { Json } from '../common/json.js'
import type { Logger } from '../common/logger.js'
import type { PointKind } from '../points/types.js'
import type { GuestInput, Operation } from '../protocol/call.js'
import type { LivePlugin } from '../records/live.js'
import type { RenderRules } from '../render/types.js'
import type { Taken } from '../sandbox/taken.js'
import type { GuestResult, Outcome } from '../sandbox/types.js'
import type { deliveries } from '../store/schema.js'
import type { Watch } from './storage/watches.js'
import type { Visit } from './types.js'

export type DeliveryRow = typeof deliveries.$inferSelect

/** One call of one plugin, at any kind of point. */
export interface Call {
  visit: Visit
  point: { id: string; kind: PointKind }
  plugin: LivePlugin
  operation: Operation
  /** Gives the data as the point's schema lets it through. */
  data(): unknown
  result?: GuestInput['result']
  refusal?: GuestInput['refusal']
  rules?: RenderRules
  /** Throws a `StandinError` for a value that the point does not take. */
  accept?(value: Json): void
  /** Gives the paths of the redirect loop that the guest's redirect would start, if any. Never rejects. */
  findLoop?(location: string): Promise<string[] | undefined>
  delivery?: DeliveryRow
}

/** For whom, and for how long, a render stays good. */
export interface Validity {
  taken: Taken
  /** Set if the render read storage. */
  watch: Watch | undefined
  /** Set if the render is good only for its entry's `reuseSeconds`. */
  expiresAt: number | undefined
}

export interface CallResult extends GuestResult {
  /** Set for a render that can be reused. */
  validity?: Validity
  /** Set if the store or the host failed during the call. The plugin's own failure may then be only a consequence. */
  letDownBy?: 'store' | 'host'
}

export function mayWrite({ operation }: Call): boolean {
  return operation === 'action' || operation === 'on'
}

/** Turns an error into a failed outcome. If only the host can mend it, it also goes to the server's own log. */
export function failure(log: Logger, { visit, point }: Call, err: unknown): Outcome {
  if (!isStandinError(err) || err.code === 'data-invalid') {
    log.error({ err, tenant: visit.tenant.slug, point: point.id }, 'A plugin could not be called')
  }
  return { type: 'failed', error: isStandinError(err) ? err : new StandinError('internal', 'The server failed.') }
}
