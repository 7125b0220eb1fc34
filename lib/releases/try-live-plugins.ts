import { type Diagnostic, type ErrorCode, isRefusal } from '../common/errors.js'
import { readTenantRow } from '../records/change.js'
import type { Records } from '../records/types.js'
import { createVault } from '../records/vault.js'
import { activations, schedules } from '../store/schema.js'
import { readBatches } from '../store/tables.js'
import type { Db } from '../store/types.js'
import { storedUpload } from '../versions/programs.js'
import { Resolver } from './shared/resolve.js'
import { allChoices } from './state.js'

export interface BrokenPlugin {
  /** A slug. */
  tenant: string
  name: string
  version: number
  /** Where it is live, or will be. */
  points: string[]
  code: ErrorCode
  message: string
  diagnostics: Diagnostic[]
}

async function pointsByVersion(db: Db, resolver: Resolver): Promise<Map<string, Set<string>>> {
  const live = new Map<string, Set<string>>()
  for (const table of [activations, schedules]) {
    for await (const rows of readBatches(db, table)) {
      await resolver.load(db, rows)
      for (const row of rows) {
        for (const { versionId } of allChoices(resolver.row(row)))
          live.set(versionId, (live.get(versionId) ?? new Set()).add(row.point))
      }
    }
  }
  return live
}

/**
 * Puts each version that is live, being rolled out or scheduled through an upload's checks against `site`. Writes nothing.
 * Which version of a shared plugin a tenant follows to can depend on its secret settings, which `secret` opens.
 */
export async function tryLivePlugins(
  db: Db,
  host: Pick<Records, 'inspector' | 'site' | 'limits'>,
  secret = '',
): Promise<{ tried: number; broken: BrokenPlugin[] }> {
  const live = await pointsByVersion(db, new Resolver({ site: host.site, vault: createVault(secret) }))
  const broken: BrokenPlugin[] = []
  for (const [versionId, points] of live) {
    const { version, upload } = await storedUpload(db, { ...host, basePath: '' }, versionId)
    try {
      await host.inspector.plugin(upload)
    } catch (error) {
      if (!isRefusal(error)) throw error
      const { slug } = await readTenantRow(db, version.tenantId)
      const { code, message, diagnostics } = error
      broken.push({
        tenant: slug,
        name: version.name,
        version: version.number ?? 0,
        points: [...points],
        code,
        message,
        diagnostics,
      })
    }
  }
  return { tried: live.size, broken }
}
