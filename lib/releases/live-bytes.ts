import { eq } from 'drizzle-orm'
import { limitError } from '../common/limits.js'
import type { Change } from '../records/change.js'
import { total } from '../store/queries.js'
import { activations, type Choice } from '../store/schema.js'
import { readManifests } from '../versions/manifests.js'

/**
 * Measures a point's new choices, and rejects if they would take the tenant past `liveBytes`. `before` is the size of
 * the old ones, and a change that does not grow is always allowed. The limit exists because every server holds
 * activations in memory, and a tenant can make up any number of custom events.
 */
export async function measureLiveBytes(
  { tx, tenantId, limits }: Change,
  choices: Choice[],
  before: number,
): Promise<number> {
  const manifests = await readManifests(tx, choices)
  let bytes = 0
  for (const choice of choices) bytes += Buffer.byteLength(JSON.stringify([choice, manifests.get(choice.versionId)]))
  if (bytes <= before) return bytes
  const used = await tx
    .select({ bytes: total(activations.bytes) })
    .from(activations)
    .where(eq(activations.tenantId, tenantId))
    .get()
  if ((used?.bytes ?? 0) - before + bytes <= limits.liveBytes) return bytes
  const what = 'There is no room for this until other plugins are deactivated or their settings are smaller'
  throw limitError('liveBytes', limits.liveBytes, what, { code: 'quota-exceeded' })
}
