import { and, type Column, eq, type SQL } from 'drizzle-orm'
import type { Call } from '../call.js'
import type { Filter, Side } from '../reports.js'

/** Where a version ran. Logs, figures and suspensions are all kept by it. */
export interface Place {
  tenantId: string
  versionId: string
  plugin: string
  version: number
  point: string
  side: Side
}

export function placeOf({ visit, point, plugin: { versionId, name, version, side } }: Call): Place {
  return { tenantId: visit.tenant.id, versionId, plugin: name, version, point: point.id, side }
}

export function keyOf({ versionId, side }: Pick<Place, 'versionId' | 'side'>, pointId: string): string {
  return `${versionId}/${pointId}/${side}`
}

export function matching(table: Record<keyof Place, Column>, tenantId: string, filter: Filter): SQL | undefined {
  const fields = ['plugin', 'version', 'point', 'side'] as const
  return and(
    eq(table.tenantId, tenantId),
    ...fields.map((field) => (filter[field] === undefined ? undefined : eq(table[field], filter[field]))),
  )
}
