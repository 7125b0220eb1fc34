import { isDeepStrictEqual } from 'node:util'
import { and, eq, sql } from 'drizzle-orm'
import { SYSTEM, writeAudit } from '../records/audit.js'
import { createVault } from '../records/vault.js'
import { activations, type Choice, history, schedules } from '../store/schema.js'
import { readBatches } from '../store/tables.js'
import type { Store } from '../store/types.js'
import { reseal } from './reseal.js'
import { atPoint, mapChoices } from './state.js'

/**
 * Encrypts every secret setting under the new secret, in one transaction. Returns how many activations changed, past
 * and scheduled ones included. It can be run again, for what a server on the old secret has saved meanwhile.
 */
export function rotateSecret(store: Store, secrets: { from: string; to: string }): Promise<{ activations: number }> {
  const [from, to] = [createVault(secrets.from), createVault(secrets.to)]
  return store.transaction('rotate', async (tx) => {
    let changed = 0
    for (const table of [activations, history, schedules]) {
      for await (const rows of readBatches(tx, table)) {
        for (const row of rows) {
          const { tenantId } = row
          const convert = (choice: Choice): Choice =>
            reseal(choice, { vault: from, tenantId }, { vault: to, tenantId }, table === history)
          const resealed = mapChoices(row, convert)
          if (isDeepStrictEqual({ ...row, ...resealed }, row)) continue
          // Matching the revision leaves alone an activation that an admin has changed since it was read.
          const same = 'id' in row ? eq(schedules.id, row.id) : sql`revision = ${row.revision}`
          await tx
            .update(table)
            .set(resealed)
            .where(and(atPoint(table, row), same))
          changed++
        }
      }
    }
    await writeAudit(tx, { tenantId: null, actor: SYSTEM, action: 'secret.rotate', subject: 'STANDIN_SECRET' })
    return { activations: changed }
  })
}
