import type { LivePlugin } from '../catalog/live.js'
import type { StandinError } from '../common/errors.js'
import type { Json } from '../common/json.js'
import type { PointKind } from '../points/types.js'
import type { RenderRules } from '../render/types.js'
import type { GuestInput, Operation } from '../sandbox/protocol.js'
import type { GuestResult } from '../sandbox/types.js'
import type { deliveries } from '../store/schema.js'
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
  delivery?: DeliveryRow
}

export interface CallResult extends GuestResult {
  /** The host let the plugin down during the call, so a failure is not held against it. */
  excused?: boolean
}

export function failed(error: StandinError): CallResult {
  return { outcome: { type: 'failed', error }, logs: [] }
}
