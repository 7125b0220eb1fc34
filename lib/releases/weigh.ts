import { eq } from 'drizzle-orm'
import { limitError } from '../common/limits.js'
import type { Change } from '../records/change.js'
import { total } from '../store/queries.js'
import { activations, type Choice } from '../store/schema.js'
import { readManifests } from '../versions/manifests.js'

/**
 * Gives the bytes of a point's new choices, where its old ones had `before`. Every server holds them in memory, and a
 * tenant can make up points, so their sum is limited. What does not grow is always allowed.
 */
export async function weigh({ tx, tenantId, limits }: Change, choices: Choice[], before: number): Promise<number> {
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
