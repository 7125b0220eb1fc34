import { basename } from 'node:path'
import { eq } from 'drizzle-orm'
import { isStandinError, messageOf, type StandinError } from '../common/errors.js'
import { SHARED } from '../records/shared.js'
import type { Records } from '../records/types.js'
import { keepNewest } from '../store/queries.js'
import { logs } from '../store/schema.js'
import type { Owner } from './paths.js'

async function logForTenant(records: Records, tenant: Owner, path: string, refusal?: StandinError): Promise<void> {
  const { db } = records.store
  const [place] = refusal?.diagnostics ?? []
  await db.insert(logs).values({
    tenantId: tenant.id,
    plugin: basename(path),
    versionId: '',
    version: 0,
    point: '',
    side: 'stable',
    level: 'error',
    code: refusal?.code ?? 'internal',
    // Other errors name paths of the server.
    message: (refusal?.message ?? 'The file could not be read.').slice(0, tenant.limits.logLineBytes),
    line: place?.line,
    column: place?.column,
    at: records.now(),
  })
  await keepNewest(db, logs.id, eq(logs.tenantId, tenant.id), tenant.limits.storedLogs)
}

/** Nobody waits for the answer to a dropped file, so the operator and the tenant are each told in their log. */
export async function reportRefusal(records: Records, tenant: Owner, path: string, error: unknown): Promise<void> {
  const refusal = isStandinError(error) ? error : undefined
  const fields = { tenant: tenant.slug, file: path }
  records.log.warn({ ...fields, code: refusal?.code, error: messageOf(error) }, 'A dropped file was refused')
  if (tenant.id === SHARED) return
  await logForTenant(records, tenant, path, refusal).catch((failure) =>
    records.log.warn({ ...fields, error: messageOf(failure) }, "A refusal could not be written to the tenant's log"),
  )
}
