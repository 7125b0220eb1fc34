import { and, type Column, eq, isNotNull, notExists, or, type SQL, sql } from 'drizzle-orm'
import { alias } from 'drizzle-orm/sqlite-core'
import type { LivePlugin } from '../../records/live.js'
import { documents } from '../../store/schema.js'
import type { Db } from '../../store/types.js'
import type { SelectedBy, Visit } from '../types.js'

/** The `previewId` of live data. */
export const LIVE = ''

/** One plugin's documents: the live ones, or a preview's scratch copy. */
export interface Space {
  tenantId: string
  plugin: string
  previewId: string
  /** When the scratch copy is removed. */
  expiresAt: number | null
  /** A scratch copy holds only the preview's own writes. This says whether the live documents show through. */
  overLive: boolean
}

export function spaceOf({ tenant, preview }: Pick<Visit, SelectedBy>, { name, side }: LivePlugin): Space {
  const owner = { tenantId: tenant.id, plugin: name }
  if (side !== 'preview') return { ...owner, previewId: LIVE, expiresAt: null, overLive: false }
  if (!preview) throw new Error('A previewed plugin was called without its preview.')
  // Live documents show through only if a live plugin of this name has the grant. Otherwise a developer could borrow
  // the name to read data to which no admin grants access any more.
  const overLive = [...tenant.points.values()].some(({ plugins }) =>
    plugins.some((live) => live.name === name && live.grant.includes('storage')),
  )
  return { ...owner, previewId: preview.id, expiresAt: preview.expiresAt, overLive }
}

type Owner = 'tenantId' | 'previewId' | 'plugin'

export function ownedBy(table: Record<Owner, Column>, space: Pick<Space, Owner>): SQL | undefined {
  return and(eq(table.tenantId, space.tenantId), eq(table.previewId, space.previewId), eq(table.plugin, space.plugin))
}

function rowsOf(table: Record<Owner | 'collection', Column>, space: Space, collection: string): SQL | undefined {
  return and(ownedBy(table, space), eq(table.collection, collection))
}

/** The rows of a collection that the space itself holds. */
export function heldIn(space: Space, collection: string): SQL | undefined {
  return rowsOf(documents, space, collection)
}

/** The documents of a collection that a plugin sees. */
export function visibleIn(db: Db, space: Space, collection: string): SQL | undefined {
  const own = and(heldIn(space, collection), isNotNull(documents.value))
  if (!space.overLive) return own
  const scratch = alias(documents, 'scratch')
  const covering = db
    .select({ one: sql`1` })
    .from(scratch)
    .where(and(rowsOf(scratch, space, collection), eq(scratch.id, documents.id)))
  return or(own, and(heldIn({ ...space, previewId: LIVE }, collection), notExists(covering)))
}
