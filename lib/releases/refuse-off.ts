import { isDeepStrictEqual } from 'node:util'
import type { Change } from '../records/change.js'
import { type PluginName, switchedOffError } from '../records/switches.js'

/**
 * Throws `switched-off` for a change that asks for something that is off, so that its author learns why it would not
 * show. Plugins that stay as they are in `before` pass, and so does taking plugins away. What keeps a plugin from
 * running is the lookup, not this check.
 */
export function refuseOff(
  { records: { lookup }, tenantId }: Change,
  pointId: string,
  plugins: PluginName[],
  before: PluginName[] = [],
): void {
  for (const plugin of plugins) {
    const off = lookup.switchAt(tenantId, pointId, plugin)
    if (off && !before.some((kept) => isDeepStrictEqual(kept, plugin))) throw switchedOffError(off)
  }
}

/** Throws `switched-off` while the point itself is off. */
export function refuseOffPoint({ records: { lookup }, tenantId }: Change, pointId: string): void {
  const off = lookup.switchAt(tenantId, pointId)
  if (off) throw switchedOffError(off)
}
