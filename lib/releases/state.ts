import { isDeepStrictEqual } from 'node:util'
import { and, eq, type SQL } from 'drizzle-orm'
import { sha256 } from '../common/hash.js'
import type { JsonObject } from '../common/json.js'
import type { PointDescription } from '../points/description.js'
import type { Change } from '../records/change.js'
import type { Records } from '../records/types.js'
import { keepNewest } from '../store/queries.js'
import { activations, type Choice, history, type schedules } from '../store/schema.js'
import type { Db } from '../store/types.js'
import { findPoint, noSuchPoint, retiredPoint } from './points.js'
import { weigh } from './weigh.js'

const REMEMBERED = 50
const AUDITED_SETTINGS_BYTES = 512

export type Activation = typeof activations.$inferSelect

export function atPoint(
  table: typeof activations | typeof history | typeof schedules,
  { tenantId, point }: { tenantId: string; point: string },
): SQL | undefined {
  return and(eq(table.tenantId, tenantId), eq(table.point, point))
}

export function untouched(tenantId: string, point: string): Activation {
  return { tenantId, point, revision: 0, bytes: 0, plugins: [], rollout: null }
}

export async function readActivation(
  { site }: Records,
  db: Db,
  tenantId: string,
  pointId: string,
): Promise<{ point: PointDescription; activation: Activation }> {
  const empty = untouched(tenantId, pointId.toLowerCase())
  const stored = await db.select().from(activations).where(atPoint(activations, empty)).get()
  const point = findPoint(site, empty.point) ?? (stored && retiredPoint(stored.point))
  if (!point) throw noSuchPoint(site, pointId)
  return { point, activation: stored ?? empty }
}

/** Stores the next revision. Rejects with `quota-exceeded` before it has written anything. */
export async function revise(
  change: Change,
  activation: Activation,
  next: Partial<Pick<Activation, 'plugins' | 'rollout'>> = {},
): Promise<void> {
  const bytes = await weigh(change, allChoices({ ...activation, ...next }), activation.bytes)
  const set = { ...next, bytes, revision: activation.revision + 1 }
  const target = [activations.tenantId, activations.point]
  await change.tx
    .insert(activations)
    .values({ ...activation, ...set })
    .onConflictDoUpdate({ target, set })
}

/** Makes these plugins live for everyone, and remembers those that they replace. */
export async function makeLive(change: Change, activation: Activation, plugins: Choice[]): Promise<void> {
  const { tx } = change
  await revise(change, activation, { plugins, rollout: null })
  if (isDeepStrictEqual(plugins, activation.plugins)) return
  await tx.insert(history).values(activation)
  await keepNewest(tx, history.revision, atPoint(history, activation), REMEMBERED)
}

/** A choice as people may see it. */
export interface Chosen extends Omit<Choice, 'secrets'> {
  /** The names of those that have a value. */
  secrets: string[]
}

export function showChoice(choice: Choice): Chosen {
  return { ...choice, secrets: Object.keys(choice.secrets) }
}

/** Large settings give way to their hash, so that they cannot push a plugin or a grant out of the entry. */
function auditChoice(choice: Choice): JsonObject {
  const { versionId: _id, settings, ...shown } = showChoice(choice)
  const text = JSON.stringify(settings)
  return Buffer.byteLength(text) > AUDITED_SETTINGS_BYTES
    ? { ...shown, settingsHash: sha256(text) }
    : { ...shown, settings }
}

export function auditDetails(plugins: Choice[]): JsonObject {
  return { plugins: plugins.map(auditChoice) }
}

/** The stable side first. */
export function allChoices({ plugins, rollout }: Pick<Activation, 'plugins' | 'rollout'>): Choice[] {
  return [...plugins, ...(rollout?.plugins ?? [])]
}
