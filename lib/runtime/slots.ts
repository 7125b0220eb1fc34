import type { JsonObject } from '../common/json.js'
import { matchesWhen } from '../inspect/when.js'
import type { SlotPoint } from '../points/types.js'
import type { LivePlugin } from '../records/live.js'
import { select } from './select.js'
import type { SelectedBy, Visit } from './types.js'

export function slotPlugins(visit: Pick<Visit, SelectedBy>, point: SlotPoint, data: unknown): LivePlugin[] {
  const plugins = select(visit, point.id)
  const whenOf = ({ manifest }: LivePlugin): JsonObject | undefined => manifest.points[point.id]?.when
  if (!plugins.some(whenOf)) return plugins
  const sample = visit.preview?.samples?.get(point.id)
  if (sample !== undefined) return plugins.filter((plugin) => matchesWhen(whenOf(plugin), sample))
  // A plugin must not learn, from being chosen, of a field that the schema hides.
  const shown = point.data?.safeParse(data) ?? { success: true, data: {} }
  // Data that does not fit is reported by the render, which then runs no guest.
  return shown.success ? plugins.filter((plugin) => matchesWhen(whenOf(plugin), shown.data)) : plugins
}
