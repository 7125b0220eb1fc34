/** What a preview changes about a render, beside the choice of plugins. */
import type { Outcome } from '../sandbox/types.js'
import type { Call } from './call.js'
import { loggable } from './health/mask.js'

/** Only a render gets the sample. What a form sends to an action, or to the host, is always the real data. */
export function withSampleData(call: Call): Call {
  const sample = call.operation === 'render' ? call.visit.preview?.samples?.get(call.point.id) : undefined
  return sample === undefined ? call : { ...call, data: () => sample }
}

/** Notes how a render went, for the editing screen. A failure reads as it does in the logs, so without secrets. */
export function noteRender({ visit, point, plugin, operation }: Call, outcome: Outcome): void {
  const renders = visit.preview?.renders
  if (!renders || operation !== 'render') return
  const place = { point: point.id, plugin: plugin.name }
  if (outcome.type !== 'failed') return void renders.push(place)
  const { message, diagnostics } = outcome.error
  const { line, column } = diagnostics[0] ?? {}
  renders.push({ ...place, failure: { message: loggable(message, plugin, visit.tenant.limits), line, column } })
}
