/** Reads and writes the row that holds a tenant's activation at one point. */
import { isDeepStrictEqual } from 'node:util'
import { and, eq, type SQL } from 'drizzle-orm'
import type { PointDescription } from '../points/description.js'
import type { Change } from '../records/change.js'
import type { Records } from '../records/types.js'
import { keepNewest } from '../store/queries.js'
import { activations, type Choice, history, type Rollout, type schedules } from '../store/schema.js'
import type { Db } from '../store/types.js'
import { measureLiveBytes } from './live-bytes.js'
import { findPoint, noSuchPoint, retiredPoint } from './points.js'

const REMEMBERED = 50

export type Activation = typeof activations.$inferSelect

export function atPoint(
  table: typeof activations | typeof history | typeof schedules,
  { tenantId, point }: { tenantId: string; point: string },
): SQL | undefined {
  return and(eq(table.tenantId, tenantId), eq(table.point, point))
}

/** The activation of a point that the tenant has never changed, and which therefore has no row. */
export function emptyActivation(tenantId: string, point: string): Activation {
  return { tenantId, point, revision: 0, bytes: 0, plugins: [], rollout: null, madeBy: null, madeAt: null }
}

export async function readActivation(
  { site }: Records,
  db: Db,
  tenantId: string,
  pointId: string,
): Promise<{ point: PointDescription; activation: Activation }> {
  const empty = emptyActivation(tenantId, pointId.toLowerCase())
  const stored = await db.select().from(activations).where(atPoint(activations, empty)).get()
  const point = findPoint(site, empty.point) ?? (stored && retiredPoint(stored.point))
  if (!point) throw noSuchPoint(site, pointId)
  return { point, activation: stored ?? empty }
}

/** Stores the next revision. Rejects with `quota-exceeded` before it has written anything. */
export async function saveRevision(
  change: Change,
  activation: Activation,
  next: Partial<Pick<Activation, 'plugins' | 'rollout' | 'madeBy' | 'madeAt'>> = {},
): Promise<void> {
  const bytes = await measureLiveBytes(change, allChoices({ ...activation, ...next }), activation.bytes)
  const set = { ...next, bytes, revision: activation.revision + 1 }
  const target = [activations.tenantId, activations.point]
  await change.tx
    .insert(activations)
    .values({ ...activation, ...set })
    .onConflictDoUpdate({ target, set })
}

/**
 * Makes these plugins live for everyone, and remembers those that they replace. `usedUp` is for a rollback: the next one
 * must go further back, and not to the state that this one leaves.
 */
export async function makeLive(
  change: Change,
  activation: Activation,
  plugins: Choice[],
  { madeBy = change.actor, usedUp = false } = {},
): Promise<void> {
  const { tx, records } = change
  if (isDeepStrictEqual(plugins, activation.plugins))
    return saveRevision(change, activation, { plugins, rollout: null })
  await saveRevision(change, activation, { plugins, rollout: null, madeBy, madeAt: records.now() })
  await tx.insert(history).values({ ...activation, usedUp })
  await keepNewest(tx, history.revision, and(atPoint(history, activation), eq(history.usedUp, usedUp)), REMEMBERED)
}

/** A choice as the API shows it, without the values of its secrets. */
export interface ShownChoice extends Omit<Choice, 'secrets'> {
  /** The names of the secret settings that have a value. */
  secrets: string[]
}

export function showChoice(choice: Choice): ShownChoice {
  return { ...choice, secrets: Object.keys(choice.secrets) }
}

/** The columns in which a row of activations, history or schedules holds its choices. */
export interface WithChoices {
  plugins: Choice[]
  rollout?: Rollout | null
}

export function mapChoices({ plugins, rollout }: WithChoices, convert: (choice: Choice) => Choice): WithChoices {
  return {
    plugins: plugins.map(convert),
    ...(rollout && { rollout: { ...rollout, plugins: rollout.plugins.map(convert) } }),
  }
}

/** The choices of the stable side, then those of the rollout. */
export function allChoices({ plugins, rollout }: WithChoices): Choice[] {
  return [...plugins, ...(rollout?.plugins ?? [])]
}
