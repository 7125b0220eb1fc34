import { messageOf } from '../common/errors.js'
import { DEFAULT_LIMITS } from '../common/limits.js'
import type { Config } from '../points/config.js'
import { describeSite } from '../points/description.js'
import { SYSTEM } from '../records/audit.js'
import { TENANT_TOPIC } from '../records/change.js'
import { type Channel, queueNotices } from '../records/notify.js'
import { SHARED_TOPIC } from '../records/shared.js'
import { SWITCHES_TOPIC } from '../records/switches.js'
import type { Records } from '../records/types.js'
import { createVault } from '../records/vault.js'
import { abortRollout } from '../releases/rollouts.js'
import { stopFailingRelease } from '../releases/shared/release.js'
import { readTenantIdsUsing } from '../releases/shared/uses.js'
import { createQueues } from '../store/queues.js'
import { readEntries, readPlatformSwitches } from '../tenants/lookup/read.js'
import { createLookupTable } from '../tenants/lookup/table.js'
import { createAssetReader } from '../versions/assets.js'
import { loadProgram, type Rebuilds } from '../versions/programs.js'
import { startUpkeep } from './upkeep.js'

export interface RecordsOptions
  extends Pick<Records, 'store' | 'inspector' | 'log' | 'consoleHostname' | 'tenantDomain'> {
  config: Config
  secret: string
  basePath?: string
  hasWebhook?: boolean
  now?: () => number
}

function readConfig(config: Config, hasWebhook: boolean): Pick<Records, 'site' | 'limits' | 'channels'> {
  const channels: Channel[] = []
  if (config.onNotice) channels.push('hook')
  if (hasWebhook) channels.push('webhook')
  return { site: describeSite(config), limits: { ...DEFAULT_LIMITS, ...config.limits }, channels }
}

/** Resolves when the lookup holds every tenant. From then on it follows the store's changes. */
export async function openRecords({
  config,
  secret,
  basePath = '',
  hasWebhook = false,
  now = Date.now,
  ...parts
}: RecordsOptions): Promise<Records> {
  const { store, log, tenantDomain } = parts
  const lookup = createLookupTable(tenantDomain)
  const rebuilds: Rebuilds = new Map()
  const queues = createQueues()

  /** Readings run one at a time, so that an older one never replaces a newer one. */
  function refresh(ids?: string[]): Promise<void> {
    return queues('lookup', async () =>
      lookup.replace(ids, await store.snapshot((db) => readEntries(records, db, ids))),
    )
  }

  /** Switches have a queue of their own, so that one does not wait while many tenants are read. */
  function refreshSwitches(): Promise<void> {
    return queues('switches', async () => lookup.setSwitches(await readPlatformSwitches(store.db)))
  }

  const records: Records = {
    ...parts,
    ...readConfig(config, hasWebhook),
    vault: createVault(secret),
    basePath,
    lookup,
    now,
    notify: (tx, ...notices) => queueNotices(records, tx, notices),
    loadProgram: (tenantId, versionId) => loadProgram(records, rebuilds, tenantId, versionId),
    readAsset: createAssetReader(store.db),
    abortRollout: (tenantId, point, rolloutId, reason) =>
      abortRollout(records, { tenantId, actor: SYSTEM }, { point, rolloutId, reason }),
    stopRelease: (name, versionId, reason) => stopFailingRelease(records, name, versionId, reason),
    reconfigure(next) {
      Object.assign(records, readConfig(next, hasWebhook))
      return refresh().catch((error) => log.error({ error: messageOf(error) }, 'The tenants could not be read again'))
    },
    async close() {
      for (const unsubscribe of subscriptions) unsubscribe()
      await upkeep.stop()
    },
  }

  const subscriptions = [
    store.subscribe(TENANT_TOPIC, refresh),
    store.subscribe(SWITCHES_TOPIC, refreshSwitches),
    store.subscribe(SHARED_TOPIC, async (names) => refresh(await readTenantIdsUsing(store.db, names))),
  ]
  const upkeep = startUpkeep(records)
  await Promise.all([refreshSwitches(), refresh()]).catch(async (error) => {
    await records.close()
    throw error
  })
  return records
}
