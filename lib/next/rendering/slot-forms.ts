import { cache } from 'react'
import { parsePointData } from '../../points/data.js'
import type { SlotPoint } from '../../points/types.js'
import type { LivePlugin } from '../../records/live.js'
import type { FormOptions } from '../../render/forms/prepare.js'
import type { Ticket } from '../../runtime/slot-tickets.js'
import type { Visit } from '../../runtime/types.js'
import type { Posted, TenantRequest } from '../../server/open-requests.js'
import { addPart } from '../kept/parts.js'
import { standin } from '../standin.js'

interface SlotForms {
  /** How a POST to this plugin in this very slot ended. */
  postedTo(plugin: LivePlugin): Posted
  /**
   * Gives the tickets for a plugin's forms. If it has no action here, its forms get none and post to the page's action.
   */
  tickets(plugin: LivePlugin): FormOptions['ticketFor']
  notice: string | undefined
}

/** How many slots of each point this render has had. */
const slotCounts = cache(() => new Map<string, number>())

/** Undefined for data that does not fit the schema, which the render reports. */
function dataAsJson(point: SlotPoint, data: unknown): string | undefined {
  try {
    return JSON.stringify(parsePointData(point, data))
  } catch {
    return undefined
  }
}

/** What one slot on the page needs for its forms. A page can have many slots of one point, each with its own data. */
export function slotForms(open: TenantRequest, visit: Visit, point: SlotPoint, data: unknown): SlotForms {
  const { posted = {}, page, url, tenant } = open
  const counts = slotCounts()
  const isFirstSlot = counts.size === 0
  const position = counts.get(point.id) ?? 0
  counts.set(point.id, position + 1)

  // The slot is recognised by its position or by its data, as either may differ. The action may have changed the data,
  // and positions shift when a navigation renders only a part of the page.
  const isPostedHere =
    posted.slot?.pointId === point.id &&
    (posted.slot.position === position || JSON.stringify(posted.slot.data) === dataAsJson(point, data))

  const ticketOf = ({ name }: LivePlugin): Ticket => ({
    pointId: point.id,
    plugin: name,
    data: JSON.parse(dataAsJson(point, data) ?? 'null'),
    position,
    userId: visit.user?.id ?? null,
    page: page && { pointId: page.pointId, params: page.params, search: url?.search ?? '' },
  })

  return {
    postedTo: ({ name }) => (isPostedHere && posted.slot?.plugin === name ? posted : {}),
    tickets(plugin) {
      let sealed: string | undefined
      return (hostAction) => {
        if (hostAction === undefined && !plugin.manifest.points[point.id]?.hasAction) return undefined
        // A ticket names its visitor, so the page must not be kept.
        addPart(open)
        sealed ??= standin().server.runtime.tickets.seal(tenant.id, ticketOf(plugin))
        return sealed
      }
    },
    // On a page that is not a point, the first slot is the only place in which Standin can show a notice.
    notice: isPostedHere || (isFirstSlot && !page && !posted.slot) ? posted.notice : undefined,
  }
}
