import { messageOf } from '../common/errors.js'
import { DEFAULT_LIMITS } from '../common/limits.js'
import type { Config } from '../points/config.js'
import { describeSite } from '../points/description.js'
import { SYSTEM } from '../records/audit.js'
import { TENANT_TOPIC } from '../records/change.js'
import type { Records } from '../records/types.js'
import { createVault } from '../records/vault.js'
import { abortRollout } from '../releases/rollouts.js'
import { createQueues } from '../store/queues.js'
import { readEntries } from '../tenants/lookup/read.js'
import { createLookupTable } from '../tenants/lookup/table.js'
import { createAssetReader } from '../versions/assets.js'
import { loadProgram, type Rebuilds } from '../versions/programs.js'
import { startUpkeep } from './upkeep.js'

export interface RecordsOptions
  extends Pick<Records, 'store' | 'inspector' | 'log' | 'consoleHostname' | 'tenantDomain'> {
  config: Config
  secret: string
  basePath?: string
  now?: () => number
}

function readConfig(config: Config): Pick<Records, 'site' | 'limits'> {
  return { site: describeSite(config), limits: { ...DEFAULT_LIMITS, ...config.limits } }
}

/** Resolves when the lookup holds every tenant. From then on it follows the store's changes. */
export async function openRecords({
  config,
  secret,
  basePath = '',
  now = Date.now,
  ...parts
}: RecordsOptions): Promise<Records> {
  const { store, log, tenantDomain } = parts
  const lookup = createLookupTable(tenantDomain)
  const rebuilds: Rebuilds = new Map()
  const queues = createQueues()

  /** One at a time, so that an older reading never replaces a newer one. */
  function refresh(ids?: string[]): Promise<void> {
    return queues('lookup', async () =>
      lookup.replace(ids, await store.snapshot((db) => readEntries(records, db, ids))),
    )
  }

  const records: Records = {
    ...parts,
    ...readConfig(config),
    vault: createVault(secret),
    basePath,
    lookup,
    now,
    loadProgram: (tenantId, versionId) => loadProgram(records, rebuilds, tenantId, versionId),
    readAsset: createAssetReader(store.db),
    abortRollout: (tenantId, point, rolloutId, reason) =>
      abortRollout(records, { tenantId, actor: SYSTEM }, { point, rolloutId, reason }),
    reconfigure(next) {
      Object.assign(records, readConfig(next))
      return refresh().catch((error) => log.error({ error: messageOf(error) }, 'The tenants could not be read again'))
    },
    async close() {
      unsubscribe()
      await upkeep.stop()
    },
  }

  const unsubscribe = store.subscribe(TENANT_TOPIC, refresh)
  const upkeep = startUpkeep(records)
  await refresh().catch(async (error) => {
    await records.close()
    throw error
  })
  return records
}
