import { connection } from 'next/server'
import type { SlotPoint } from '../../points/types.js'
import type { LivePlugin } from '../../records/live.js'
import type { Rendered } from '../../render/types.js'
import type { Visit } from '../../runtime/types.js'
import type { Posted, TenantRequest } from '../../server/open-requests.js'
import { readBuild } from '../build.js'
import { addPart } from '../kept/parts.js'
import { standin } from '../standin.js'
import { currentRequest, visitOf } from '../visit.js'
import { hostFailed } from './host-failure.js'

interface PluginRun {
  plugin: LivePlugin
  /** Gives undefined if the plugin failed. The page cannot be kept for other visitors unless this is awaited. */
  output(): Promise<Rendered | undefined>
}

interface ActiveSlot {
  open: TenantRequest
  visit: Visit
  /** Starts all the plugins at once, and gives them in the admin's order. `postedTo` says how a POST to one ended. */
  start(postedTo?: (plugin: LivePlugin) => Posted): PluginRun[]
}

/** Finds the plugins that fill a slot in the current request. Gives undefined if the slot is to show its default. */
export async function activeSlot(point: SlotPoint, data: unknown): Promise<ActiveSlot | undefined> {
  const open = await currentRequest()
  if (!open) return undefined
  const { runtime } = standin().server
  const parts = runtime.slotPlugins(open, point, data).map((plugin) => ({ plugin, part: addPart(open) }))
  if (parts.length === 0) return undefined
  // Calling a plugin reads the clock, which Next refuses in the part of a render that it may keep as a prefetch.
  if (readBuild().hasShells) await connection()
  const visit = await visitOf(open).catch((error) => hostFailed(point, error))
  if (!visit) return undefined

  const start: ActiveSlot['start'] = (postedTo) =>
    parts.map(({ plugin, part }) => {
      const { result, refusal } = postedTo?.(plugin) ?? {}
      const running = runtime.render(visit, point, plugin, { data, result, refusal })
      async function output(): Promise<Rendered | undefined> {
        const outcome = await running
        if (outcome.type !== 'rendered') return undefined
        part.reuse = outcome.reuse
        return outcome
      }
      return { plugin, output }
    })
  return { open, visit, start }
}
