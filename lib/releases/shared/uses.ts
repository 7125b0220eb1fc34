/** Finds where tenants have chosen a shared plugin. */
import { or } from 'drizzle-orm'
import { contains } from '../../store/queries.js'
import { activations, type Choice, schedules } from '../../store/schema.js'
import type { Db } from '../../store/types.js'
import { type Placed, sharedChoices } from './resolve.js'

/** One entry of an activation or a schedule, as it is stored. */
export interface Use {
  tenantId: string
  point: string
  choice: Choice
}

/**
 * The text with which a stored choice of this shared plugin begins. A setting could hold the same text, so `usesIn`
 * checks the rows that a search finds.
 */
const mention = (name: string): string => `{"name":${JSON.stringify(name)},"shared":true`

function usesIn(rows: Placed[], name: string): Use[] {
  return rows.flatMap(({ tenantId, point, ...row }) =>
    sharedChoices(row).flatMap((choice) => (choice.name === name ? { tenantId, point, choice } : [])),
  )
}

function mentionsAny(names: string[]): ReturnType<typeof or> {
  const { plugins, rollout } = activations
  return or(...names.flatMap((name) => [contains(plugins, mention(name)), contains(rollout, mention(name))]))
}

/** Where a shared plugin is live or being rolled out, in all tenants. */
export async function readUses(db: Db, name: string): Promise<Use[]> {
  return usesIn(
    await db
      .select()
      .from(activations)
      .where(mentionsAny([name])),
    name,
  )
}

export async function readScheduledUses(db: Db, name: string): Promise<Use[]> {
  return usesIn(
    await db
      .select()
      .from(schedules)
      .where(contains(schedules.plugins, mention(name))),
    name,
  )
}

/** The ids of the tenants that a change to these plugins may concern. */
export async function readTenantIdsUsing(db: Db, names: string[]): Promise<string[]> {
  const ids = new Set<string>()
  for (const name of names) {
    const rows = await db
      .select({ id: activations.tenantId })
      .from(activations)
      .where(mentionsAny([name]))
    for (const { id } of rows) ids.add(id)
  }
  return [...ids]
}
